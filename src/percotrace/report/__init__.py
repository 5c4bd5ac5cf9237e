"""The claims of the paper, checked against the tables."""
