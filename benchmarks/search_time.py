"""Time a count inside one process, after start-up and imports: `search_time.py FILE [JSON]`.

Prints the seconds, the answer and the number of nodes.
"""

import importlib
import json
import sys
import time

sys.modules["matplotlib"] = None


def main() -> None:
    for module in ("search.components", "symmetry.group", "runs.native", "runs.workers.threads"):
        importlib.import_module(f"polydiag.{module}")
    importlib.import_module("igraph")
    from polydiag import count, show
    from polydiag.search.problem import Explorer

    nodes, advance = [], Explorer.advance

    def counted(*arguments: object) -> object:
        report = advance(*arguments)
        nodes.append(report.nodes)
        return report

    Explorer.advance = counted
    matrix, options = show(sys.argv[1]), json.loads(sys.argv[2])
    start = time.perf_counter()
    answer = count(matrix, **options)
    print(time.perf_counter() - start, answer, sum(nodes))


if __name__ == "__main__":
    main()
