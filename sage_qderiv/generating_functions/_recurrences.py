"""Joint distributions that the paper's recurrences give without enumeration.

Each route yields rows: the values of some statistics, and a polynomial in q whose exponents are
the values of one more.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from sage.rings.integer import Integer

from sage_qderiv.combinat.alternating import AlternatingPermutations
from sage_qderiv.combinat.snakes import Snakes
from sage_qderiv.combinat.t_composition import TCompositions
from sage_qderiv.combinat.t_permutations import SPermutations, TPermutations
from sage_qderiv.polynomials._evaluation import mirror
from sage_qderiv.polynomials._routes import by_commas, over_all_commas, triple_table
from sage_qderiv.polynomials.coefficients import composition_coefficient
from sage_qderiv.polynomials.derivative_polynomials import secant_triangle, tangent_triangle
from sage_qderiv.polynomials.fibonacci import fibonacci_triangle
from sage_qderiv.polynomials.numbers import _alternating
from sage_qderiv.statistics import Statistic, ides, imaj, inv, min_factor, mu

Rows = Iterable[tuple[dict[Statistic, int], Any]]


def _from_triples(S: Any, q: Any, degree: int | None) -> Iterator[tuple[dict, Any]]:
    n, empty = S._n, S._empty_factor()
    if n == 0:  # the conventions of the table at order 0 are not the statistics of (ε, ε)
        yield {mu: 1, ides: 0, min_factor: 1}, Integer(1)
        return
    extra = empty is not None
    if degree is not None and degree < extra:
        return
    for (k, a, b), value in triple_table(n, extra, q, degree and degree - extra).items():
        if empty == "first":  # the mirror images of the s-permutations
            k, a, b, value = n - 1 - k, b + 1, a - 1, value if q else mirror(value, n)
        yield {mu: a + b + extra, ides: k, min_factor: a}, value


def _of_t_permutations(S: Any, wanted: set[Statistic], q: Any) -> Rows | None:
    given, empty = S._constraints, S._empty_factor()
    refined = wanted & {ides, min_factor} or given.keys() & {"ides", "min_factor"}
    if not wanted <= {mu, ides, min_factor, imaj if refined or imaj in wanted else inv}:
        return None
    rows: Rows
    if "shape" in given:
        if refined:
            return None
        return (
            [({mu: given["shape"].mu()}, composition_coefficient(given["shape"], q))] if S else []
        )
    if refined:
        rows = _from_triples(S, q, given.get("mu"))
    elif q:
        counts = (secant_triangle if empty else tangent_triangle)(S._n)
        rows = (({mu: m}, count) for m, count in enumerate(counts, bool(empty)))
    elif mu in wanted or "mu" in given:
        rows = (({mu: m}, p) for m, p in by_commas(S._n, empty, q, given.get("mu")).items())
    else:
        rows = [({}, over_all_commas(S._n, empty, q))]
    return _constrained(rows, given)


def _constrained(rows: Rows, given: dict[str, Any]) -> Rows:
    return (row for row in rows if all(given.get(s.name, v) == v for s, v in row[0].items()))


def _of_alternating(S: Any, wanted: set[Statistic], q: Any) -> Rows | None:
    n, rising = S._n, S._constraints["rising"]
    if wanted in ({inv}, {imaj}):
        return [({}, _alternating(n, rising, q))]
    if not wanted <= {ides, imaj}:
        return None
    rows = _from_triples(TPermutations(n), q, 0) if n % 2 else _from_triples(SPermutations(n), q, 1)
    if rising or n == 0:
        return rows
    # The complement makes a rising permutation fall, and complements its inverse descents.
    return (({ides: n - 1 - known[ides]}, p if q else mirror(p, n)) for known, p in rows)


def _rows(S: Any, wanted: set[Statistic]) -> Rows | None:
    # By (8.2), inv and imaj have one distribution on each shape. Without them, q = 1 will do.
    n, q = S._n, None if wanted & {inv, imaj} else 1
    if isinstance(S, TPermutations):
        return _of_t_permutations(S, wanted, q)
    if isinstance(S, AlternatingPermutations):
        return _of_alternating(S, wanted, q)
    if isinstance(S, Snakes) and wanted <= {mu}:
        return _of_t_permutations(TPermutations(n), wanted, q)
    if isinstance(S, TCompositions) and wanted <= {mu}:
        counts = fibonacci_triangle(n, kind="s" if S._last_zero else "t")
        rows = (({mu: m}, count) for m, count in enumerate(counts, S._last_zero))
        return _constrained(rows, S._constraints)
    return None


def distribution(S: Any, statistics: Sequence[Statistic]) -> Counter | None:
    """Count the elements of a finite set by their values, or return ``None`` without a route."""
    rows = _rows(S, set(statistics))
    if rows is None:
        return None
    counts: Counter = Counter()
    for known, value in rows:
        powers = {0: value} if isinstance(value, Integer) else value.monomial_coefficients()
        for power, count in powers.items():
            counts[tuple(known.get(s, power) for s in statistics)] += count
    return counts
