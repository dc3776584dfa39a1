"""Many items under shared limits (Section 6), and the files that hold them."""
