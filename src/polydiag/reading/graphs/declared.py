"""A graph that declares its nodes and then joins them, as in GraphML, GML and NetworkX."""

from collections.abc import Hashable, Mapping

from polydiag.errors import InputError
from polydiag.network import Network, Rational
from polydiag.reading.exact.numbers import is_number, shown
from polydiag.reading.graphs.edges import Edges
from polydiag.reading.labels import normal
from polydiag.reading.request import Reading, Request

_WEIGHTS = ("weight", "value")
_NOT_WEIGHTS = {"id", "key", "label", "name", "source", "target", "directed", "edge id", "suid"}


class Graph:
    def __init__(self, request: Request) -> None:
        self.request = request
        self.met: dict[Hashable, int] = {}  # an edge may name a node before it is declared
        self.labels: dict[Hashable, str | None] = {}
        self.edges = Edges()
        self.weighted = False
        self.unused: str | None = None  # an attribute of edges that could be meant as the weight

    def _index(self, node: Hashable) -> int:
        if node not in self.met:
            self.met[node] = self.request.check_cells(len(self.met) + 1) - 1
        return self.met[node]

    def add_node(self, node: Hashable, label: str | None) -> None:
        if node in self.labels:
            raise InputError(f"two nodes have the id {shown(node)}")
        self._index(node)
        self.labels[node] = label

    def add_edge(
        self, source: Hashable, target: Hashable, data: Mapping[str, object], directed: bool | None
    ) -> None:
        """Add an edge whose attributes have names in lower case."""
        try:
            weight = self._weight(data)
        except InputError as error:
            raise InputError(
                f"the weight from {shown(source)} to {shown(target)}: {error}"
            ) from None
        self.edges.add(self._index(source), self._index(target), weight, directed)

    def _weight(self, data: Mapping[str, object]) -> Rational:
        for key in _WEIGHTS:
            if key in data:
                self.weighted = True
                return self.request.numbers.of(data[key])
        if not self.unused:
            numeric = (key for key, value in data.items() if is_number(str(value)))
            self.unused = next((key for key in numeric if key not in _NOT_WEIGHTS), None)
        return 1

    def reading(self, format_name: str) -> Reading:
        for node in self.met.keys() - self.labels.keys():
            raise InputError(f"an edge ends at {shown(node)}, but no node has that id")
        if self.unused and not self.weighted:
            self.request.warnings.append(
                f"every edge was given the weight 1; if {shown(self.unused)} is the weight, "
                "rename it to 'weight'"
            )
        place = {node: i for i, node in enumerate(self.labels)}
        self.edges.renumber([place[node] for node in self.met])
        names = tuple(normal(label) for label in self.labels.values() if label)
        if len(set(names)) < len(place):
            names = tuple(normal(str(node)) for node in place)
        matrix = self.edges.matrix(len(place), names, self.request)
        return Reading(Network([matrix], names), format_name, "in the order of the nodes")
