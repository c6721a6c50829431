"""Time the search inside one process, after start-up and imports: `search_time.py FILE [JSON]`.

Prints the seconds, the answer and the number of nodes.
"""

import importlib
import json
import sys
import time

sys.modules["matplotlib"] = None


def main() -> None:
    for module in ("search.components", "symmetry.group", "runs.parts", "runs.workers.threads"):
        importlib.import_module(f"polydiag.{module}")
    importlib.import_module("igraph")
    from polydiag import count, orbits, show
    from polydiag.api.search import prepare
    from polydiag.search.problem import Explorer

    nodes, advance = [], Explorer.advance

    def counted(*arguments: object) -> object:
        report = advance(*arguments)
        nodes.append(report.nodes)
        return report

    def listed(matrix: object, **options: object) -> int:
        run = prepare(matrix, **options).begin("list", "text")
        return sum(report.rows for report in run.reports())

    Explorer.advance = counted
    matrix, options = show(sys.argv[1]), json.loads(sys.argv[2])
    task = {
        "count": count,
        "list": listed,
        "orbits": lambda matrix, **options: sum(orbit.size for orbit in orbits(matrix, **options)),
    }[options.pop("task")]
    start = time.perf_counter()
    answer = task(matrix, **options)
    print(time.perf_counter() - start, answer, sum(nodes))


if __name__ == "__main__":
    main()
