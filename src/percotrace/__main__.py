"""`python -m percotrace` is the `percotrace` command."""

from percotrace.cli import main

main()
