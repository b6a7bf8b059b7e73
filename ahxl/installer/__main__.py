"""`python -m installer install` or `uninstall`. The new environment then runs `finish`."""

import os
import sys
from argparse import ArgumentParser
from pathlib import Path

from .environments import install, uninstall
from .places import these_places
from .stopping import alone, exit_code


def main() -> None:
    parser = ArgumentParser(prog="installer")
    parser.add_argument("action", choices=["install", "finish", "uninstall"])
    action = parser.parse_args().action
    if action == "finish":  # run by `install`, which holds the lock
        from . import finishing  # imports ahxl, which only the new environment has

        finishing.main()
        return
    places = these_places()
    with alone(places.root):
        if action == "install":
            # `uv run` says where it is.
            install(places, download=Path(__file__).parents[2], uv=Path(os.environ["UV"]))
        else:
            uninstall(places)


if __name__ == "__main__":
    sys.exit(exit_code(main))
