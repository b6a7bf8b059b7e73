"""Time ahxl's commands, and print the results as Markdown. See docs/benchmarks.md."""

import math
import sys
from argparse import ArgumentParser, ArgumentTypeError, RawDescriptionHelpFormatter
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path

from ahxl.domain.errors import InputError
from ahxl.domain.problem import Model
from benchmarks.cases import demand
from benchmarks.peers import MODULES
from benchmarks.results import FAILED, Log
from benchmarks.run import run_suite
from benchmarks.suites import SUITES, Options
from benchmarks.summary import summarise
from benchmarks.summary.plot import plot


def main(argv: Sequence[str] | None = None) -> int:
    parser = _parser()
    given = vars(parser.parse_intermixed_args(argv))
    choice, log = given.pop("suite"), Log(given.pop("results"))
    picture = given.pop("plot")
    options = Options(**{name: value for name, value in given.items() if value is not None})
    if choice == "summary":
        print(summarise(log.latest.values()))
        if picture:
            plot(list(log.latest.values()), picture)
        return 0
    suites = list(SUITES) if choice == "all" else [choice]
    if mistake := _mistake(suites, options):
        parser.error(mistake)
    try:
        results = [result for suite in suites for result in run_suite(suite, options, log)]
    except InputError as error:
        parser.error(str(error))
    except KeyboardInterrupt:
        print("Stopped. The same command goes on from here.", file=sys.stderr)
        return 130
    print(summarise(results))
    return int(any(result.outcome == FAILED for result in results))


def _mistake(suites: list[str], options: Options) -> str | None:
    """What would otherwise stop the run midway, or be ignored in silence."""
    if options.files and not set(suites) <= {"blank", "firms", "hard", "limit", "operators"}:
        return "Only blank, firms, hard, limit and operators take files."
    if len({path.name for path in options.files}) < len(options.files):
        return "Two files have the same name, and their results could not be told apart."
    for path in options.files:
        if not path.is_file():
            return f"There is no file {path}."
        try:
            if path.suffix.lower() == ".csv":
                demand.from_csv(path)
        except ValueError as error:
            return str(error)
    if "firms" in suites and "CP-SAT" in options.peers and not find_spec("ortools"):
        return 'CP-SAT is missing. Run pip install -e ".[benchmark]", or give --peers HiGHS.'
    return None


def _parser() -> ArgumentParser:
    about = {name: suite.__doc__ for name, suite in SUITES.items()}
    about |= {"all": "Each of the above.", "summary": "The tables of all results so far."}
    parser = ArgumentParser(
        "python -m benchmarks",
        description=__doc__,
        epilog="suites:\n" + "\n".join(f"  {name:11}{text}" for name, text in about.items()),
        formatter_class=RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("suite", metavar="SUITE", choices=about)
    add("files", metavar="FILE", nargs="*", type=Path, help="workbooks, or weekly demand as .csv")
    add("--sizes", metavar="N", nargs="+", type=_count, help="head counts")
    add("--shapes", nargs="+", choices=demand.WAVES, help="of demand")
    add("--loads", metavar="L", nargs="+", type=_positive, help="demand as a share of capacity")
    add("--models", nargs="+", choices=[model.value for model in Model])
    add("--peers", nargs="*", choices=list(MODULES), help="of the suite firms; default: all")
    add("--seeds", metavar="N", type=_count, help="cases of each kind; default: 1")
    add("--time-limit", metavar="S", type=_positive, help="for each run of ahxl")
    add("--plot", metavar="PNG", type=Path, help="with summary: draw the suite firms")
    default = Path(__file__).with_name("results.jsonl")
    add("--results", metavar="FILE", type=Path, default=default, help="to add to and resume from")
    return parser


def _positive(text: str) -> float:
    if not 0 < float(text) < math.inf:
        raise ArgumentTypeError(f"{text} is not a number above 0.")
    return float(text)


def _count(text: str) -> int:
    if not text.isdecimal() or not int(text):
        raise ArgumentTypeError(f"{text} is not a whole number above 0.")
    return int(text)


if __name__ == "__main__":
    sys.exit(main())
