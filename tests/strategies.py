"""Random elements of the trigonometric algebra."""

from hypothesis import strategies as st

from sage_qderiv import QTrigAlgebra

A = QTrigAlgebra()
q, u = A.q(), A.u()

generators = st.builds(A.generator, st.sampled_from(A.families()), st.integers(-2, 3))
scalars = st.sampled_from([1, -1, 3, q, -1 / q**2, (2 - q) / 3, q / (1 - q**2), u, -q * u**2])
terms = st.builds(lambda c, factors: c * A.prod(factors), scalars, st.lists(generators, max_size=3))
elements = st.lists(terms, max_size=3).map(A.sum)
