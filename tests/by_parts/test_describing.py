"""`parts`, and what the commands say about long lists and counts."""

import functools
import itertools
import math
import random

import pytest
from helpers import as_text, from_edges, random_network, run

import polydiag
from polydiag.coloring import join

# Two leaves at one end of a path, and three at the other.
BROOM = "a hub\nb hub\nhub mid\nmid far\nfar x\nfar y\nfar z\n"


def together(colorings):
    return functools.reduce(join, colorings)


@pytest.mark.parametrize("kind", ["synchrony", "all"])
def test_the_parts_make_up_the_list(kind, by_parts):
    rng = random.Random(by_parts)
    for _ in range(30):
        matrix = random_network(rng, rng.randint(2, 7 if kind == "synchrony" else 6))
        parts, subspaces = polydiag.parts(matrix, kind=kind), set(polydiag.solve(matrix, kind=kind))
        patterns = [list(part) for part in parts]
        assert [len(set(each)) for each in patterns] == [part.count for part in parts]
        product = set(map(together, itertools.product(*patterns))) if parts else set()
        assert len(product) == math.prod(part.count for part in parts) or not parts
        assert product <= subspaces and parts.total == len(subspaces)
        assert parts.other == len(subspaces) - max(len(product), 1)


def test_a_regular_graph_is_one_part():
    (part,) = polydiag.parts(polydiag.generate("petersen"))
    assert (part.count, part.classes, len(list(part))) == (93, (tuple(range(10)),), 93)


def test_the_table_names_the_cells():
    result = run("parts", "-", "--undirected", stdin=BROOM)
    assert result.stdout == "part\tcount\tcells\n1\t2\t{a b}\n2\t5\t{x y z}\n"


def test_a_laplacian_has_the_constant_subspace_outside_the_product():
    spine = [(i, i + 1) for i in range(12)]
    tree = from_edges(18, [*spine, (0, 13), (0, 14), (4, 15), (4, 16), (4, 17)])
    result = run("parts", "-", "--laplacian", stdin=as_text(tree))
    assert result.stdout.splitlines()[1:] == ["1\t2\t{14 15}", "2\t5\t{16 17 18}", "other\t1\t"]


def test_search_options_are_not_taken():
    with pytest.raises(TypeError, match="max_dim"):
        polydiag.parts([[0]], max_dim=1)
    with pytest.raises(polydiag.InputError, match="synchrony or all"):
        polydiag.parts([[0]], kind="fully-tagged")
    with pytest.raises(polydiag.InputError, match="split-cir cannot search a part"):
        polydiag.parts([[0]], backend="split-cir")


def test_count_has_a_row_for_each_dimension():
    result = run("count", "-", "--undirected", "--kind", "synchrony", "--by-dimension", stdin=BROOM)
    rows = [line.split("\t")[3:] for line in result.stdout.splitlines()]
    assert rows == [["dimension", "count"], ["5", "1"], ["6", "4"], ["7", "4"], ["8", "1"]]


def test_distinct_sources_are_types_of_their_own():
    matrix = from_edges(6, [(0, 0), (1, 1), (0, 2), (0, 3), (1, 4), (1, 5)], directed=True)
    for types, folded in ((None, "abcccc"), ("xxxyxx", "abcdcc")):
        given = {"cell_types": types and list(types), "distinct_sources": True}
        expected = polydiag.solve(matrix, cell_types=list(folded), sort=True)
        assert list(polydiag.solve(matrix, sort=True, **given)) == list(expected)


def star_of_stars(hubs):
    return "".join(f"0 h{i}\n" + "".join(f"h{i} {i}-{j}\n" for j in range(i)) for i in range(hubs))


def test_a_long_count_prints_in_full_and_the_first_lines_come_at_once(tmp_path):
    (tmp_path / "stars").write_text(star_of_stars(150))
    arguments = tmp_path / "stars", "--undirected", "--kind", "synchrony"
    digits = run("count", *arguments).stdout.split()[-1]
    assert digits.isdecimal() and len(digits) > 10_000
    assert len(set(run("solve", *arguments, "--limit", 10).stdout.splitlines())) == 10


def test_a_count_that_runs_out_of_time_gives_a_bound_and_advice(tmp_path, monkeypatch):
    checks = itertools.count()

    def check(_):
        if next(checks) > 20:
            raise polydiag.IncompleteError("the time limit ran out")

    monkeypatch.setattr("polydiag.deadline.Deadline.check", check)
    (tmp_path / "stars").write_text(star_of_stars(60))
    with pytest.raises(polydiag.IncompleteError) as caught:
        polydiag.count(tmp_path / "stars", directed=False, kind="synchrony", time_limit=0)
    bound, advice, *_ = caught.value.__notes__
    assert "at least" in bound and "e" in bound.split()[-1] and "--max-dim" in advice


def test_the_first_in_order_come_at_once(tmp_path):
    (tmp_path / "stars").write_text(
        "".join(f"{i} {i + 1}\n{i} a{i}\n{i} b{i}\n" for i in range(50))
    )
    options = {"directed": False, "kind": "synchrony"}
    first, *others = polydiag.solve(tmp_path / "stars", sort=True, limit=4, **options)
    assert first == polydiag.closure(tmp_path / "stars", directed=False)
    assert [c.dimension for c in others] == [first.dimension + 1] * 3


def test_a_small_laplacian_is_split_too():
    result = run("parts", "-", "--undirected", "--laplacian", stdin=BROOM)
    assert result.stdout.splitlines()[1:] == ["1\t2\t{a b}", "2\t5\t{x y z}", "other\t1\t"]


def test_counts_of_any_length_can_be_shown(tmp_path):
    (tmp_path / "stars").write_text(star_of_stars(150))
    parts = polydiag.parts(tmp_path / "stars", directed=False)
    assert repr(parts).endswith("subspaces from 148 parts>")
    assert repr(parts[0]) == "<2 patterns of {2-0 2-1}>"


def test_the_list_of_too_many_islands_for_the_kernel_starts(tmp_path):
    (tmp_path / "pairs").write_text("".join(f"a{i} b{i}\n" for i in range(5100)))
    assert (
        len(set(polydiag.solve(tmp_path / "pairs", directed=False, kind="synchrony", limit=9))) == 9
    )
