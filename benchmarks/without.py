"""`python -m benchmarks.without OPERATOR ...` is `ahxl ...` with that operator left out."""

import sys

from ahxl.cli import main
from ahxl.solver import operators

if __name__ == "__main__":
    name, *command = sys.argv[1:]
    kept = tuple(kind for kind in operators.OPERATORS if kind.name != name)
    if kept == operators.OPERATORS:
        sys.exit(f"The search has no operator {name}.")
    operators.OPERATORS = kept
    sys.exit(main(command))
