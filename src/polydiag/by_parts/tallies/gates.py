"""A polynomial in a circuit, which knows how it came about."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence, Set
from dataclasses import dataclass

from polydiag.by_parts.tallies.polynomials import Polynomial, Term
from polydiag.by_parts.tallies.quotient_types import QuotientType

# Each with its term. A number stands for one copy of the tally that has this place in the product.
Inputs = Sequence[tuple["Gate | int", Term]]
Origins = Iterator[int | tuple[Inputs, int]]  # Work, and inputs with the count that they give.


@dataclass(eq=False)
class Gate:
    polynomial: Polynomial
    degrees: Counter[QuotientType]  # The most copies that it may have of each type.
    origins: Callable[[Term], Origins]  # Those of one of its terms.

    @property
    def types(self) -> Set[QuotientType]:
        return self.degrees.keys()
