"""`python -m grader`, for a machine where the `grader` command is not on the PATH."""

from grader.cli import main

if __name__ == "__main__":
    main()
