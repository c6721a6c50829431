"""Which rule takes a part apart. They are tried in the order in which `Rule` lists them."""

import enum
from collections import Counter
from collections.abc import Iterable

from polydiag import thresholds
from polydiag.by_parts import choices, dominant, hubs
from polydiag.by_parts.arms import hub_of
from polydiag.by_parts.choices import Choice
from polydiag.by_parts.forms import Shape
from polydiag.by_parts.formulas.sinks import sinks_of
from polydiag.by_parts.formulas.trees import forest
from polydiag.by_parts.leaves import fits
from polydiag.by_parts.part import ZERO, Part, Product, meet_ranges
from polydiag.by_parts.splitting import by_components, connected

Node = Part | Choice | Product
Cases = Iterable[tuple[int, Choice | Product]]  # Disjoint, each with how many it stands for.


class Rule(enum.Enum):
    """Each value says what is done to a part, and why."""

    FREE = "its count is a Bell number, since nothing ties its cells"
    PINNED = "its count is a sum of Bell numbers, since only pins tie its cells"
    TREE = "its count has a recurrence, since it is a forest of equal trees"
    HUB = "it has a hub, whose color has either a few cells or all that are upstream"
    COMPONENTS = "it is split into connected components, which can only share whole quotients"
    DOMINANT = "it has a dominant component, which each subspace either contains or misses"
    SINKS = "its cells without outputs are summed out, and only the others are searched"
    SWEEP = "it is swept arm by arm, since only constraints and pins link its arms"
    COLORS = "its colors are chosen one by one, since a class has few cells that differ"
    LEAF = "it is searched by the back end, since no rule applies"


PLAIN_SUMS = Rule.HUB, Rule.COMPONENTS, Rule.DOMINANT  # The rules that set `Part.cases`.
FORMULAS = Rule.PINNED, Rule.TREE, Rule.SINKS  # The rules that make a part a `Formula`.


def splitting_rule(part: Part) -> Rule | None:
    """One of the rules that always pay, if any applies."""
    if part.is_free:
        return Rule.FREE
    if not part.is_tied:
        return Rule.PINNED
    if part.cases is None:
        part.rule, part.cases = _split(part)
    rule: Rule | None = part.rule
    return rule


def _split(part: Part) -> tuple[Rule | None, list[Product]]:
    if is_forest(part):
        return Rule.TREE, []
    if not part.spectrum and (pair := hubs.cases(part)):
        return Rule.HUB, list(filter(None, pair))
    if product := by_components(part):
        return Rule.COMPONENTS, [dominant.hand_down(product, part.spectrum)]
    if pair := dominant.cases(part):
        return Rule.DOMINANT, list(filter(None, pair))
    return None, []


def is_forest(part: Part) -> bool:
    if part.formula is None:
        part.formula = forest(part) or False
    return bool(part.formula)


def high_case(part: Part) -> Product | None:
    """The case above a high lower bound, in a part that has neither pins nor constraints."""
    if (rule := splitting_rule(part)) is None:
        return None
    if rule in (Rule.HUB, Rule.DOMINANT) and part.cases:
        return part.cases[0]
    # An earlier rule applied, so the dominant component has not been looked for yet.
    return (dominant.cases(part) or (None,))[0]


def rule_for(part: Part) -> Rule:
    """SINKS, SWEEP and COLORS do not always pay, so other rules should compete with them."""
    if rule := splitting_rule(part):
        return rule
    # The sweep has a formula of its own for the leaves of an undirected network.
    if not (part.shared or (part.undirected and part.constraints and not part.least_dimension)):
        # Choosing a color would try each set of the sinks in its class.
        pivot = _pivot(part)
        if 2 * sum(part.classes[cell] == pivot for cell in sinks_of(part)) > thresholds.FEW_CELLS:
            return Rule.SINKS
    return searching_rule(part)


def searching_rule(part: Part) -> Rule:
    """The one for a part that does not plainly split, if its sinks are taken as any other cells."""
    arms = Counter(connected(part.rows)) if part.undirected else {}
    smallest = part.sizes[pivot] if (pivot := _pivot(part)) is not None else len(part)
    # Pins spoil the symmetry that makes choosing colors quick.
    is_pinned = part.apart and max(arms.values(), default=0) <= thresholds.FEW_CELLS < smallest
    if len(arms) > 1 and (pivot in (None, ZERO) or is_pinned):
        return Rule.SWEEP
    if pivot is None:  # The sweep can split a single arm at a hub.
        has_hub = arms and fits(part) and hub_of(part) is not None
        return Rule.SWEEP if has_hub and len(part) > thresholds.FEW_CELLS else Rule.LEAF
    blocks = smallest if smallest <= thresholds.FEW_CELLS else len(_blocks(part, pivot))
    is_hard = blocks > thresholds.FEW_CELLS and _is_woven(part, pivot)
    return Rule.LEAF if is_hard or blocks > thresholds.MOST_BLOCKS else Rule.COLORS


def cases(node: Part | Choice, rule: Rule, wanted: range) -> Cases:
    """Those of a rule that makes a sum, as far as they may have one of the wanted dimensions."""
    if isinstance(node, Choice):
        every: Cases = choices.advance(node)
    elif rule is Rule.COLORS and (pivot := _pivot(node)) is not None:
        every = choices.begin(node, _blocks(node, pivot))
    else:
        splitting_rule(node)  # The rule may be known from an isomorphic part alone.
        every = [(1, case) for case in node.cases or ()]
    if wanted.start <= node.dimensions.start and node.dimensions.stop <= wanted.stop:
        return every
    return ((ways, case) for ways, case in every if meet_ranges(case.dimensions, wanted))


def _pivot(part: Part) -> int | None:
    """The class in which to choose a color: a small one, which no other part has."""
    private = [k for k in part.sizes if k not in part.shared]
    return min(private, key=lambda k: (k == ZERO, part.sizes[k]), default=None)


def _blocks(part: Part, k: int) -> list[list[int]]:
    """The class, in sets of cells that a symmetry can exchange."""
    blocks = [[cell] for cell, other in enumerate(part.classes) if other == k]
    if len(blocks) > 2 and len(part) <= thresholds.LARGEST_CANONICAL:
        blocks = Shape(part, {}).blocks(k)
    if k == ZERO:  # A cell that feeds many decides the most, be it zero or not.
        outputs = Counter(j for row in part.rows for j in row)
        blocks.sort(key=lambda block: -outputs[block[0]])
    return blocks


def _is_woven(part: Part, k: int) -> bool:
    """Whether the part is connected, and each cell of the class feeds another one of it."""
    inside = [(i, row) for i, row in enumerate(part.rows) if part.classes[i] == k]
    feeding = set().union(*(row.keys() - {i} for i, row in inside))
    return feeding.issuperset(i for i, _ in inside) and not any(
        connected(part.rows, part.constraints)
    )
