"""How a network splits, in words, for `--explain`."""

from collections import Counter
from collections.abc import Iterator

from polydiag.by_parts import rules
from polydiag.by_parts.part import Product
from polydiag.by_parts.rules import Rule
from polydiag.reading.request import counted

_SHOWN = 3  # The parts of a product, and the levels below the first, that get a line.


def outline(product: Product, subject: str = "the network", depth: int = 0) -> Iterator[str]:
    """The largest parts with their rules, and below each the cases that its rule makes."""
    indent, parts = "  " * depth, list(Counter(product.kinds).elements())[::-1]
    found = counted(len(parts), "part"), counted(product.colors, "final color")
    yield f"{indent}{subject} has {found[0]} and {found[1]}"
    for part in parts[:_SHOWN]:
        rule = rules.rule_for(part)
        yield f"{indent}  a part of {counted(len(part), 'cell')}: {rule.value}"
        if rule in rules.PLAIN_SUMS and depth < 2 * _SHOWN:
            for number, case in enumerate(part.cases or (), 1):
                yield from outline(
                    case, "it" if rule is Rule.COMPONENTS else f"case {number}", depth + 2
                )
    if rest := parts[_SHOWN:]:
        sizes = counted(len(rest), "more part"), counted(len(rest[0]), "cell")
        yield f"{indent}  {sizes[0]} of up to {sizes[1]}"
