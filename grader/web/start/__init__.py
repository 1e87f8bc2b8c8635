"""The lecturer's page, `grader start`. All that it shows is in the course's folder.

app         the server, its guard, and the routes about the course
settings    the rubrics as boxes of a form, saved by `editing` their YAML in place
own_sheet   the lecturer's worked sheet, and the constants that would make it right
weeks       each week's files, and `week_pages` to grade, review and export them
"""
