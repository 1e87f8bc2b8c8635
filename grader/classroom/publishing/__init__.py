"""The ledger as files: the reports, the gradebooks and the class index. `files` writes them all."""
