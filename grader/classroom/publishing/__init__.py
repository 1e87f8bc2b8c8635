"""What staff read: the gradebooks and the class index. `files` writes them into the results folder."""
