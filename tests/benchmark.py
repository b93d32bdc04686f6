"""Speed against the paper's algorithms: ``python tests/benchmark.py [ratios] [growth] [other]``.

Every measurement runs in a fresh process, so all caches are cold. The two sides of a row are
measured in turn, and the best of five times is kept.
"""

import hashlib
import json
import multiprocessing
import resource
import subprocess
import sys
import time
from collections import Counter, defaultdict, deque
from concurrent.futures import ProcessPoolExecutor
from functools import cache
from itertools import accumulate
from math import factorial, prod

import sage_qderiv._bootstrap  # noqa: F401

from sage.combinat.permutation import Permutations
from sage.combinat.q_analogues import q_binomial
from sage.rings.integer_ring import ZZ

from sage_qderiv import (
    TCompositions,
    TPermutations,
    composition_coefficients,
    generating_function,
    ides,
    imaj,
    q_eulerian_polynomial,
    q_tangent_number,
    secant_coefficients,
    tangent_coefficients,
)

R = ZZ["q"]
T8 = 354560


def section_7(n, secants=False):
    """Return A_j and A^Sec_j for j <= n by (7.4) to (7.6), with binomials from Pascal's rule."""
    A, Sec, row = {0: R(1), 1: R(1)}, {0: R(1)}, [R(1)]
    for m in range(1, n):
        row = [R(1), *(row[k - 1] + row[k].shift(k) for k in range(1, m)), R(1)]
        places = range((m + 1) % 2, m, 2)
        if secants or m % 2 == 0:
            A[m + 1] = sum((row[j] * (A[j] * A[m - j])).shift(j) for j in places)
        if secants and m % 2:
            Sec[m + 1] = sum((row[j] * (Sec[j] * A[m - j])).shift(m - j) for j in places)
    return A, Sec


def lemma_on_a_dict(n, secant):
    table = {(-1, 0, 0) if secant else (0, 1, 0): R(1)}
    for _ in range(n):
        new = defaultdict(R.zero)
        for (k, a, b), value in table.items():
            low, high = value.shift(k), value.shift(k + 1)
            for i in range(a):
                new[k, i, a + b - 1 - i] += low
                new[k, i + 1, a + b - i] += low
            for i in range(b):
                new[k + 1, a + i, b - 1 - i] += high
            for i in range(1, b + 1 + secant):
                new[k + 1, a + i, b + 1 - i] += high
        table = new
    return table


def theorem_9_1(n):
    A, Sec = section_7(n, secants=True)
    binomial = cache(q_binomial)

    def product(c):
        multinomial = prod(map(binomial, accumulate(c), c))
        return multinomial * prod(A[part] for part in c[:-1]) * Sec[c[-1]]

    return {c: product(c) for c in map(tuple, TCompositions(n))}


def run_through(S):
    return deque(enumerate(S, 1), maxlen=1)[0][0]


def sum_over_permutations():
    return Counter((p.number_of_idescents(), p.imajor_index()) for p in Permutations(9))


def enumerated(n=8, **options):
    return generating_function(
        TPermutations(n), q=imaj, t=ides, algorithm="enumerate", progress=False, **options
    )


def in_two_processes():
    with ProcessPoolExecutor(2, mp_context=multiprocessing.get_context("fork")) as pool:
        return enumerated(9, executor=pool)


# Our side, the baseline, the ratio to reach. Where the two sides work on different sets, the
# times are per element, and each value is checked against a third route.
ROWS = [
    ("q_tangent_number(101)", "section_7(101)[0][101]", 30),
    ("tangent_coefficients(30)", "lemma_on_a_dict(30, False)", 20),
    ("secant_coefficients(30)", "lemma_on_a_dict(30, True)", 20),
    ("composition_coefficients(24)", "theorem_9_1(24)", 10),
    ("run_through(TPermutations(8))", "run_through(Permutations(9))", 1.5),
    ("enumerated()", "sum_over_permutations()", 3),
]
WORK = {
    f.__name__: f
    for f in (q_tangent_number, tangent_coefficients, secant_coefficients, composition_coefficients)
}
THIRD_ROUTES = {
    "run_through(TPermutations(8))": lambda: T8,
    "run_through(Permutations(9))": lambda: factorial(9),
    "enumerated()": lambda: generating_function(TPermutations(8), q=imaj, t=ides),
    "sum_over_permutations()": lambda: q_eulerian_polynomial(9).monomial_coefficients(),
}


def digest(value):
    if isinstance(value, dict):
        value = sorted((tuple(key), digest(item)) for key, item in value.items())
    elif hasattr(value, "polynomial_construction"):
        value = value.polynomial_construction()[0].shift(value.valuation()).list()
    elif isinstance(value, type(R.gen())):
        value = value.list()
    elif hasattr(value, "monomial_coefficients"):
        value = sorted((str(e), c) for e, c in value.monomial_coefficients().items())
    return hashlib.sha256(repr(value).encode()).hexdigest()


def measure_here(expression, checked):
    start = time.perf_counter()
    value = eval(expression, {**globals(), **WORK})
    seconds = time.perf_counter() - start
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (
        1e6 if sys.platform == "darwin" else 1e3
    )
    print(json.dumps([seconds, peak, digest(value) if checked else None]))


def in_a_fresh_process(*arguments):
    return json.loads(subprocess.check_output([sys.executable, *arguments]))


def measure(expression, checked=True):
    return in_a_fresh_process(__file__, "--checked" if checked else "--unchecked", expression)


def ratios():
    missed = False
    for ours, baseline, target in ROWS:
        runs = [(measure(ours), measure(baseline)) for _ in range(5)]
        (a, _, ours_value), (b, _, baseline_value) = map(min, zip(*runs, strict=True))
        ratio = b / a
        if ours in THIRD_ROUTES:
            assert ours_value == digest(THIRD_ROUTES[ours]())
            assert baseline_value == digest(THIRD_ROUTES[baseline]())
            ratio *= T8 / factorial(9)
        else:
            assert ours_value == baseline_value, f"{ours} differs from {baseline}"
        missed |= ratio < target
        print(f"{ours:32}{a:8.3f} s {b:8.3f} s   ratio {ratio:6.1f} (target {target})", flush=True)
    return missed


def growth():
    requests = [f"q_tangent_number({n})" for n in (1, 51, 101, 151, 201)]
    for request in requests + [f"tangent_coefficients({n})" for n in (20, 30, 40, 50)]:
        seconds, peak, _ = measure(request, checked=False)
        print(f"{request:32}{seconds:8.2f} s {peak:8.0f} MB at the peak", flush=True)
    return False


def other():
    runs = [(measure("enumerated(9)"), measure("in_two_processes()")) for _ in range(3)]
    (one, _, serial), (two, _, parallel) = map(min, zip(*runs, strict=True))
    assert serial == parallel
    print(f"order 9: {one:.1f} s in one process, {two:.1f} s in two, ratio {one / two:.2f}")
    program = (
        "from time import perf_counter as now\n"
        "a = now(); import sage_qderiv._bootstrap; b = now()\n"
        "from sage_qderiv import *; print([b - a, now() - b])"
    )
    sage, ours = map(min, zip(*(in_a_fresh_process("-c", program) for _ in range(7)), strict=True))
    print(f"import: Sage {sage:.2f} s, all our names {ours:.2f} s more ({ours / sage:.0%})")
    return ours > sage / 5


if __name__ == "__main__":
    if sys.argv[1:2] in (["--checked"], ["--unchecked"]):
        measure_here(sys.argv[2], sys.argv[1] == "--checked")
    else:
        parts = {part.__name__: part for part in (ratios, growth, other)}
        sys.exit(sum(parts[name]() for name in sys.argv[1:] or parts))
