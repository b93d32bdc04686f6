r"""
Multivariable tangent and secant `q`-derivative polynomials, after Foata and Han

Most work starts from ``derivative_expansion`` or ``generating_function``::

    sage: from sage_qderiv import *
    sage: derivative_expansion('tan', 1)
    1 + tan_q(u)*tan_q(q*u)
    sage: generating_function(TPermutations(3, mu=0), q=imaj)
    q + q^2
"""

from importlib import import_module as _import_module
from typing import Any as _Any

__version__ = "0.1.0"

# Each name is imported on first use, so that the command can print its help without Sage.
_EXPORTS = {
    "resources": "Limits limits",
    "combinat.alternating": "AlternatingPermutation AlternatingPermutations",
    "combinat.snakes": "Snake Snakes",
    "combinat.t_composition": "SCompositions TComposition TCompositions",
    "combinat.t_permutation": "TPermutation",
    "combinat.t_permutations": "SPermutations TPermutations",
    "statistics": """
        Statistic as_statistic des ides imaj inv maj min_factor mu position_of_one statistic
    """,
    "polynomials.coefficients": """
        CoefficientTable composition_coefficient composition_coefficients
        multivariate_secant_polynomial multivariate_tangent_polynomial secant_coefficients
        tangent_coefficients
    """,
    "polynomials.derivative_polynomials": """
        q_secant_polynomial q_tangent_polynomial secant_cell secant_polynomial secant_triangle
        tangent_cell tangent_polynomial tangent_triangle
    """,
    "polynomials.diagonals": """
        q_eulerian_polynomial refined_q_eulerian_polynomial secant_subdiagonal
        tangent_subdiagonal tangent_superdiagonal
    """,
    "polynomials.fibonacci": "fibonacci_triangle fibonacci_triangle_polynomial",
    "polynomials.numbers": """
        q_secant_number q_springer_number q_tangent_number springer_number tq_secant_number
        tq_tangent_number
    """,
    "calculus.algebra": "QDifferenceAlgebra",
    "calculus.closed_forms": """
        fibonacci_triangle_series q_secant_polynomial_series q_springer_series
        q_tangent_polynomial_series secant_polynomial_series tangent_polynomial_series
    """,
    "calculus.element": "QDifferenceElement",
    "calculus.operators": "factorial_coefficient q_derivative",
    "calculus.prover": "first_difference prove_identity rational_form",
    "calculus.series": "Cos_q E_q Sec_q Sin_q Tan_q cos_q e_q q_series_ring sec_q sin_q tan_q",
    "calculus.trig": "QTrigAlgebra derivative_expansion",
    "generating_functions.sums": "factorial_generating_series generating_function",
    "identities.registry": "Identity paper_identities",
    "identities.report": "Check Report verify",
    "tables.paper": "PaperTable paper_table",
    "tables.sequences": "b_file sequence_names sequence_values",
    "findstat.distributions": "Equidistribution equidistribution",
    "findstat.files": "read_statistic write_statistic",
    "findstat.finder": "Match identify",
    "findstat.online": "FindStatError SearchResult findstat_search",
    "findstat.pullbacks": "pullback",
    "findstat.transport": "findstat_data",
}
_HOME = {name: module for module, names in _EXPORTS.items() for name in names.split()}
_LAYERS = {module.partition(".")[0] for module in _EXPORTS}

__all__ = sorted(_HOME)


def __getattr__(name: str) -> _Any:
    if name in _LAYERS:
        return _import_module(f"{__name__}.{name}")
    if name not in _HOME:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    globals()[name] = getattr(_import_module(f"{__name__}.{_HOME[name]}"), name)
    return globals()[name]


def __dir__() -> list[str]:
    return sorted({*globals(), *_HOME, *_LAYERS})
