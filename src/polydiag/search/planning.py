"""Decide what a problem needs. Small ones end before the bound's or the group's imports would."""

import sys
from collections.abc import Callable
from typing import TYPE_CHECKING

from polydiag.deadline import Deadline
from polydiag.search import subgroup
from polydiag.search.problem import Explorer, Problem, Report
from polydiag.search.subtree import ROOT
from polydiag.tasks import Goal

if TYPE_CHECKING:
    from polydiag.symmetry.group import Symmetry

_PROBE = 3_000_000  # units of work, so that every machine decides alike
_WORK_PER_IMAGE = 12  # for each cell, to write a subspace as the image of another


def plan(
    problem: Problem,
    goal: Goal,
    symmetry: Callable[[], "Symmetry"],
    deadline: Deadline,
    switch: str | None = None,
    enough: int | None = None,
    may_walk: bool = False,
) -> Report | None:
    """Give the problem the bound and the group where they pay. Returns the last probe.

    The probe has nothing left if it counted everything, or `enough`. None means that so much of
    the group is past the kernel that the lattice is better walked. The `switch` forces the group
    `on` or `off`.
    """
    if goal != "orbits":
        probe = first_probe(problem, enough)
        if not probe.left and switch != "on":
            return probe
    if goal == "list":
        is_dense = probe.work < _WORK_PER_IMAGE * problem.network.n * probe.total
        if switch == "on" or not (switch == "off" or is_dense):
            problem.use_group(subgroup.for_listing(symmetry()), expands=True)
    elif goal == "orbits" or switch != "off":
        group = subgroup.for_counting(symmetry(), bool(problem.anchors))
        # The walk gains nothing from a bound on the dimension.
        excess = 20 if problem.query.max_dim is None else 10_000
        may_walk = may_walk and not problem.anchors and any(problem.dimensions)
        if may_walk and symmetry().class_order > excess * group.listed:
            return None
        problem.use_group(group, expands=False)
        if goal == "orbits" or len(group.twins) < problem.network.n:
            probe = _unless_enough(_probe(problem), enough)
            if not probe.left:
                return probe
    problem.use_bound(deadline)
    return probe._replace(left=[ROOT])


def first_probe(problem: Problem, enough: int | None = None) -> Report:
    """A short try without the bound or the group."""
    problem.probe = problem.probe or _probe(problem)
    return _unless_enough(problem.probe, enough)


def _probe(problem: Problem) -> Report:
    # A larger problem will not finish, so its probe only has to show how dense the solutions are.
    work = _PROBE if problem.network.n <= 32 else _PROBE // 8 + 1
    return Explorer(problem, "count").advance([ROOT], work, sys.maxsize)


def _unless_enough(report: Report, enough: int | None) -> Report:
    return report._replace(left=[]) if enough is not None and report.rows >= enough else report
