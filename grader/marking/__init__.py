"""From a submission and its rubrics to verdicts, slips, points and remarks. Start at `files.mark_file`."""
