"""From folders and zips to hand-ins: `sources` finds the files, `platforms` says whose they are."""
