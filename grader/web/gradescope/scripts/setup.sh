#!/usr/bin/env bash
# Gradescope runs this once, as root, to build the image. Its own harness needs the system's Python
# left as it is, so the libraries go in a virtual environment.
set -euo pipefail
root="${AUTOGRADER_ROOT:-/autograder}"

if ! python3 -c 'import sys; sys.exit(sys.version_info < (3, 10))'; then
    echo "heatlab-grader needs Python 3.10 or newer. Choose Ubuntu 22.04 or later as the base image." >&2
    exit 1
fi
if ! python3 -c 'import ensurepip' 2>/dev/null; then
    apt-get update
    DEBIAN_FRONTEND=noninteractive apt-get install -y python3-venv
fi

python3 -m venv "$root/venv"
"$root/venv/bin/python" -m pip install --no-cache-dir -r "$root/source/requirements.txt"

# A fault should stop the build, and not wait for the first student.
PYTHONPATH="$root/source/package" "$root/venv/bin/python" -c 'import grader.web.gradescope.running'
