"""Time whole processes and print the results as Markdown tables.

A suite is a module in suites/ with a function `run(bench)`, and `add_options(parser)` if it has
options of its own. The exit code is 1 if a run fails or two answers disagree.
"""

import argparse
import importlib
import os
import platform
import sys
import tempfile
from pathlib import Path

from harness import Bench


def main() -> int:
    paths = sorted(Path(__file__).with_name("suites").glob("[a-z]*.py"))
    suites = {path.stem: importlib.import_module(f"suites.{path.stem}") for path in paths}
    summaries = (f"  {name:12}{str(s.__doc__).splitlines()[0]}" for name, s in suites.items())
    parser = argparse.ArgumentParser(
        description=__doc__,
        epilog="\n".join(["suites:", *summaries]),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("suites", nargs="+", choices=suites, metavar="SUITE")
    add("--ips", type=_folder, metavar="PATH", help="a checkout of github.com/nandorsieben/IPS")
    add("--cases", type=_names, metavar="A,B", help="only these cases")
    add("--backends", type=_names, metavar="A,B", help="only these back ends")
    add("--cap", type=float, metavar="SECONDS", help="the longest that one run may take")
    add("--repeat", type=int, default=3, metavar="N", help="take the best of N short runs (3)")
    add("--record", type=Path, metavar="FILE", help="keep the runs here, and reuse those it has")
    for suite in suites.values():
        if hasattr(suite, "add_options"):
            suite.add_options(parser)
    options = parser.parse_args()

    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(options, Path(scratch))
        for name in options.suites:
            suites[name].run(bench)
    for fault in bench.faults:
        print(f"FAULT: {fault}", file=sys.stderr)
    return 1 if bench.faults else 0


def _names(text: str) -> list[str]:
    return text.split(",")


def _folder(text: str) -> Path:
    if not Path(text).is_dir():
        raise argparse.ArgumentTypeError(f"{text} is not a folder")
    return Path(text).resolve()


if __name__ == "__main__":
    sys.exit(main())
