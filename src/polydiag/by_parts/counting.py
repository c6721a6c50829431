"""Add up the cases and multiply the parts, with a cache, and with the kernel as a rival."""

from collections import Counter, OrderedDict
from collections.abc import Callable, Generator, Hashable, Iterator
from contextlib import ExitStack, closing
from typing import NamedTuple

from polydiag.by_parts import choices, handoff
from polydiag.by_parts.branching import LARGEST_SHAPE, Node, branching
from polydiag.by_parts.choices import Choice
from polydiag.by_parts.forms import Shape, digest
from polydiag.by_parts.handoff import Explore, Handoff
from polydiag.by_parts.part import ZERO, Part, Product
from polydiag.by_parts.tallies import partitions
from polydiag.by_parts.tallies.products import Multiplier
from polydiag.by_parts.tallies.tally import Scale, Tally, Weight
from polydiag.deadline import Deadline

_CACHE_BYTES = 1 << 28
_MOST_HELD = 200_000  # cells
# Work is counted in cells and entries handled, so that every machine decides alike.
_HEAD_START = 100_000  # before the kernel joins in, on top of what its set-up costs
_TURN = 5_000  # takes about as long as one stretch of the kernel


class Known(NamedTuple):
    tally: Tally
    by_kernel: bool = False


class Counting:
    """For the subspaces of n cells that have these dimensions. `spend` is told of the work done."""

    def __init__(
        self,
        n: int,
        dimensions: range,
        scale: Scale,
        explore: Explore,
        deadline: Deadline,
        spend: Callable[[int], None],
    ) -> None:
        self.scale, self.deadline = scale, deadline
        self._n, self._dimensions, self._explore, self._spend = n, dimensions, explore, spend
        self._cache = _Cache(scale)
        self._stack: list[_Frame] = []
        self._multiplier = Multiplier(scale, self.spend)
        self._work = 0

    def solve(self, node: Node) -> Known:
        """Depth first, on a stack of its own, since the depth grows with the network."""
        stack = self._stack = [_Frame(None, iter([(1, node)]))]
        with ExitStack() as searches:
            rival: _Rival | None = None
            while True:
                frame = stack[-1]
                if rival and self._work > rival.due and (tally := rival.advance(self._work)):
                    del stack[rival.depth + 1 :]
                    known = Known(tally, by_kernel=True)
                elif branch := next(frame.branches, None):
                    frame.ways, child = branch
                    if isinstance(opened := self._open(child, searches), Known):
                        frame.take(opened)
                    else:
                        if opened.rival and not rival:
                            rival = opened.rival
                            rival.depth, rival.due = len(stack), rival.due + self._work
                        stack.append(opened)
                    continue
                elif len(stack) == 1:
                    return frame.last
                else:
                    known = self._close(frame)
                frame = stack.pop()
                if rival and rival.depth == len(stack):
                    rival.close()
                    rival = None
                self._cache.store(frame.keys, known)
                stack[-1].take(known)

    def lower_bound(self) -> Weight:
        """What the last `solve` has proved so far."""
        scale, bound = self.scale, 0  # of the branch that is under way, from the innermost out
        for frame in reversed(self._stack):
            if isinstance(frame.node, Product):
                bound = self._product_bound(frame.node, frame.factors, bound)
                continue
            bound = frame.sum.alone(scale) + bound * frame.ways
            if frame.rival:
                bounds = bound, frame.rival.sum.alone(scale)
                bound = max(bounds, key=lambda weight: sum(scale.coefficients(weight)))
        return bound

    def _product_bound(self, product: Product, done: list[Tally], current: Weight) -> Weight:
        scale, left = self.scale, product.parts[len(done) :]
        bound, left = (current, left[1:]) if current else (scale.weight(), left)
        for tally, copies in Counter(done).items():
            bound = scale.times(bound, scale.power(tally.alone(scale), copies))
        if scale.top is None:
            return bound << sum(part.doublings for part in left)
        return scale.shift(bound, product.colors + sum(part.least_dimension for part in left))

    def kernel(self, part: Part) -> Handoff:
        """The other cells add one dimension each at most."""
        least = max(0, self._dimensions.start - (self._n - len(part)))
        dimensions = range(least, max(least + 1, self._dimensions.stop))
        return Handoff(part, dimensions, self._explore, self.deadline)

    def spend(self, work: int) -> None:
        self._work += work
        self._spend(work)

    def _open(self, node: Node | Tally, searches: ExitStack) -> "Known | _Frame":
        if isinstance(node, Tally):
            self._spend(_TURN)
            return Known(node)
        if isinstance(node, Product):
            private = (len(p.sizes.keys() - p.shared.keys() - {ZERO}) for p in node.parts)
            if self.scale.top is not None and node.colors + sum(private) > self.scale.top:
                return Known(Tally())
            return _Frame(node, ((1, part) for part in node.parts))
        keys: list[Hashable] = []
        for key in self._keys(node):
            if known := self._cache.get(key):
                self._cache.store(keys, known)
                return known
            keys.append(key)
        if isinstance(node, Choice):
            return _Frame(node, choices.advance(node), keys)
        if node.is_free:
            known = Known(Tally({(): partitions.weight(len(node), self.scale, self.deadline)}))
            self._cache.store(keys, known)
            return known
        branches, is_trial = branching(node, self.deadline)
        if branches is None or (is_trial and self._is_too_deep()):
            tallies = searches.enter_context(closing(self.kernel(node).tallies(self.scale)))
            return _Frame(node, ((1, tally) for tally in tallies), keys, by_kernel=True)
        frame = _Frame(node, iter(branches), keys)
        if is_trial and handoff.fits(node):
            frame.rival = _Rival(lambda: self.kernel(node).tallies(self.scale), len(node), searches)
        return frame

    def _is_too_deep(self) -> bool:
        """In a mesh each color leaves nearly the whole part, and every level holds a copy."""
        held = sum(len(frame.node) for frame in self._stack if isinstance(frame.node, Part))
        return held > 4 * self._n + _MOST_HELD

    def _close(self, frame: "_Frame") -> Known:
        if not isinstance(product := frame.node, Product):
            return Known(frame.sum, frame.by_kernel)
        kinds = list(Counter(frame.factors).items())
        tally = Tally()
        for types, weight in self._multiplier.product(kinds, product.joins).terms.items():
            tally.add_term(types, self.scale.shift(weight, product.colors))
        return Known(tally)

    def _keys(self, node: Part | Choice) -> Iterator[Hashable]:
        """The cheapest first."""
        if isinstance(node, Part) and node.is_free:
            self.spend(len(node))
            yield len(node)
            return
        part = node.part if isinstance(node, Choice) else node
        sums = (terms for constraint in part.constraints for terms in constraint)
        size = 20 + 4 * len(part) + sum(map(len, part.rows)) + sum(map(len, sums))
        self.spend(size)
        if isinstance(node, Choice):
            self.spend(size * len(node.blocks[0]) // 8 if node.blocks else 0)
            if len(node.blocks) > 1 and len(part) <= LARGEST_SHAPE:
                yield Shape(part, node.sides).digraph.form()
        elif part.spectrum:
            yield part  # what is private in it depends on the rest of the network
        else:
            yield digest((part.classes, part.rows, part.constraints, part.shared))
            if 2 < len(part) <= min(LARGEST_SHAPE, self._n - 1):
                yield Shape(part, {}).digraph.form()


class _Frame:
    """A sum or a product that is under way."""

    def __init__(
        self,
        node: Node | None,
        branches: Iterator[tuple[int, Node | Tally]],
        keys: list[Hashable] | None = None,
        *,
        by_kernel: bool = False,
    ) -> None:
        self.node, self.branches, self.keys = node, branches, keys or []
        self.by_kernel = by_kernel
        self.ways = 1  # of the branch that is being solved
        self.sum = Tally()
        self.factors: list[Tally] = []
        self.last = Known(self.sum)
        self.rival: _Rival | None = None

    def take(self, known: Known) -> None:
        self.last = known
        if isinstance(self.node, Product):
            self.factors.append(known.tally)
        else:
            self.sum.add(known.tally, self.ways)


class _Rival:
    """The kernel at the outermost part whose colors are being tried, in turns with that."""

    def __init__(
        self, start: Callable[[], Generator[Tally]], size: int, searches: ExitStack
    ) -> None:
        self.depth, self.due = 0, _HEAD_START + size * size // 4
        self._start, self._searches = start, searches
        self._tallies: Generator[Tally] | None = None
        self.sum = Tally()

    def advance(self, work: int) -> Tally | None:
        """The part's tally, if this turn completes it."""
        self._tallies = self._tallies or self._searches.enter_context(closing(self._start()))
        self.due = work + _TURN
        if (tally := next(self._tallies, None)) is None:
            return self.sum
        self.sum.add(tally)
        return None

    def close(self) -> None:
        if self._tallies:
            self._tallies.close()


class _Cache:
    """Forgets what was used least recently."""

    def __init__(self, scale: Scale) -> None:
        self._scale = scale
        self._entries: OrderedDict[Hashable, tuple[Known, int]] = OrderedDict()
        self._bytes = 0

    def get(self, key: Hashable) -> Known | None:
        if key not in self._entries:
            return None
        self._entries.move_to_end(key)
        return self._entries[key][0]

    def store(self, keys: list[Hashable], known: Known) -> None:
        for key in keys:
            terms = known.tally.terms.items()
            size = 600 + sum(150 + 70 * len(types) + self._scale.size(w) for types, w in terms)
            self._bytes += size - self._entries.get(key, (known, 0))[1]
            self._entries[key] = known, size
        while self._bytes > _CACHE_BYTES:
            self._bytes -= self._entries.popitem(last=False)[1][1]
