"""From what a user writes, in YAML or as arguments, to the checked plan of a sweep."""
