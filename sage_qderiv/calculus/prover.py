r"""
Deciding identities

Two different polynomials in :class:`~sage_qderiv.calculus.trig.QTrigAlgebra` can be the same
series. Eliminating all generators but `\tan_q(u)` and `\sec_q(u)` settles the question exactly,
with no truncation and no evaluation at points. The manual gives the argument in
:doc:`/proving`. Each function here takes elements, constants or texts.
"""

from itertools import count
from typing import Any

from sage.rings.integer import Integer

from sage_qderiv.calculus._elimination import Elimination
from sage_qderiv.calculus.element import QDifferenceElement
from sage_qderiv.calculus.trig import QTrigAlgebra

__all__ = ["first_difference", "prove_identity", "rational_form"]


def _element(value: Any, name: str) -> QDifferenceElement:
    if isinstance(value, QDifferenceElement) and value.parent() is not QTrigAlgebra():
        raise TypeError(f"{name} must lie in QTrigAlgebra(), not in the {value.parent()}")
    return QTrigAlgebra()(value)


def prove_identity(lhs: Any, rhs: Any) -> bool:
    r"""
    Return whether the two sides are the same power series in `u`.

    EXAMPLES::

        sage: from sage_qderiv import *
        sage: f, g = (derivative_expansion('sec', 4, form) for form in ('triples', 'compositions'))
        sage: f == g, prove_identity(f, g)
        (False, True)
        sage: prove_identity("sec_q(u)^2", "1 + tan_q(u)^2")
        False
    """
    difference = _element(lhs, "lhs") - _element(rhs, "rhs")
    if not difference:
        return True
    # A shift keeps the answer, and the degrees are least when the shifts lie around 0.
    shifts = [factor[0] for _, factors in difference._terms for factor in factors] or [0]
    return Elimination(difference.shift(-((min(shifts) + max(shifts)) // 2))._terms).is_zero()


def rational_form(f: Any) -> tuple[QDifferenceElement, QDifferenceElement]:
    r"""
    Return ``f`` as a numerator and a denominator in `u`, `\tan_q(u)` and `\sec_q(u)` alone.

    The fraction is in lowest terms, and the first term of the denominator has coefficient 1. So
    two elements are the same series exactly if they have the same rational form.

    EXAMPLES::

        sage: from sage_qderiv import *
        sage: rational_form("tan_q(q*u)")
        (-u + tan_q(u), 1 + u*tan_q(u))
        sage: rational_form("Sec_q(u)")
        (1 + tan_q(u)^2, sec_q(u))
    """
    f, algebra = _element(f, "f"), QTrigAlgebra()
    if not f:
        return f, algebra.one()
    top, bottom = Elimination(f._terms).reduced()
    return algebra._from_terms(top), algebra._from_terms(bottom)


def first_difference(lhs: Any, rhs: Any) -> Integer | None:
    r"""
    Return the least `n` at which the coefficients of `u^n` differ, or ``None`` if there is none.

    EXAMPLES::

        sage: from sage_qderiv import *
        sage: first_difference("sec_q(u)", "Sec_q(u)")
        2
        sage: first_difference("sec_q(u)*Sec_q(u)", "1 + tan_q(u)^2") is None
        True
    """
    difference = _element(lhs, "lhs") - _element(rhs, "rhs")
    if prove_identity(difference, 0):
        return None
    lowest = min(j for j, _ in difference._terms)
    rest = {(j - lowest, factors): c for (j, factors), c in difference._terms.items()}
    series = QTrigAlgebra()._from_terms(rest).series()
    return Integer(lowest + next(n for n in count() if series[n]))
