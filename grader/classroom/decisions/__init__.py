"""From automatic marks to final ones, once the whole class is known.

`addressing` finds whom each override is about, `applying` lays it over their result, `settling` does both for
the class and says what still waits, `tallying` adds up a student's hand-ins, and `moves` compares two runs.
"""
