"""From the plan of a sweep to its table."""
