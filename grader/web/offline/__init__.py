"""`grader page`: the self-check as one HTML file, in which the grader runs on Pyodide with no server.

`building.build_page` makes the file, from what `runtime` fetches. In the student's browser,
`static/checker.js` starts `static/worker.js`, which starts Python and calls `in_browser`.
"""
