"""What each command calls and prints."""

import builtins
import sys
import warnings
from argparse import Namespace
from collections.abc import Callable

import sage_qderiv as sq
from sage_qderiv._arguments import integer
from sage_qderiv._storage import json_document
from sage_qderiv.calculus._parser import Parser
from sage_qderiv.calculus._scalars import integer_fraction
from sage_qderiv.cli._grammar import PROGRAM

Outcome = tuple[str, int]  # the text to print and the exit status


def _derivative(options: Namespace) -> Outcome:
    if options.function in ("tan", "sec", "Sec"):
        f = sq.derivative_expansion(options.function, options.n, options.form)
    elif options.function.isalpha() and options.function not in ("q", "u"):
        raise ValueError(
            f"function must be tan, sec, Sec or an expression, not {options.function!r}"
        )
    else:
        f = sq.QTrigAlgebra()(options.function).q_derivative(options.n, options.form)
    if options.format != "json":
        return (f._latex_() if options.format == "latex" else str(f)), 0
    terms = [
        {
            "factors": factors,
            "numerator": list(map(int, top)),
            "denominator": list(map(int, bottom)),
        }
        for factors, c in f.monomial_coefficients().items()
        for top, bottom in [integer_fraction(c)]
    ]
    request = {"function": options.function, "n": options.n, "form": options.form}
    return json_document("derivative", **request, text=str(f), terms=terms), 0


def _prove(options: Namespace) -> Outcome:
    algebra = sq.QTrigAlgebra()
    parser, sides = Parser(options.identity, algebra.families()), []
    for end in ("=", ""):
        sides.append(algebra._from_terms(parser.sum()))
        parser.expect(end)
    power = sq.first_difference(*sides)
    return ("true", 0) if power is None else (f"false: the sides first differ at u^{power}", 1)


def _table(options: Namespace) -> Outcome:
    table = sq.paper_table(options.which, options.order)
    if options.format == "latex":
        return table.latex(document=True), 0
    return (str(table) if options.format == "text" else getattr(table, options.format)()), 0


def _verify(options: Namespace) -> Outcome:
    report = sq.verify(options.order, options.labels or None)
    return str(report), int(not report)


def _sequence(options: Namespace) -> Outcome:
    if options.name is None:
        return "\n".join(sq.sequence_names()), 0
    arguments = dict(options.set)
    if options.format == "bfile":
        return sq.b_file(options.name, options.order, **arguments), 0
    values = sq.sequence_values(options.name, options.order, **arguments)
    if options.format == "json":
        texts = [{"n": n, "value": str(value)} for n, value in values.items()]
        return json_document(
            "sequence",
            name=options.name,
            arguments={k: str(v) for k, v in arguments.items()},
            values=texts,
        ), 0
    return "\n".join(f"{n}: {value}" for n, value in values.items()), 0


def _statistic(options: Namespace) -> Outcome:
    family = {
        "t-permutations": sq.TPermutations,
        "s-permutations": sq.SPermutations,
        "t-compositions": sq.TCompositions,
        "s-compositions": sq.SCompositions,
        "alternating": sq.AlternatingPermutations,
        "snakes": sq.Snakes,
    }[options.on]
    last = integer(options.n, "n", 0, 1000)
    first = last if options.first is None else integer(options.first, "--from", 0, last)
    sets = [family(n) for n in range(first, last + 1)]
    aggregate = options.aggregate and getattr(builtins, options.aggregate)
    return sq.write_statistic(options.name, sets, None, options.via, aggregate, options.lines), 0


def _identify(options: Namespace) -> Outcome:
    table = sq.read_statistic(
        sys.stdin.buffer if options.file == "-" else options.file, options.collection
    )
    matches = sq.identify(table, depth=options.depth, by=options.by)
    return "\n".join(map(str, matches)) or f"no match on {len(table.domain)} objects", int(
        not matches
    )


_COMMANDS: dict[str, Callable[[Namespace], Outcome]] = {
    "derivative": _derivative,
    "prove": _prove,
    "table": _table,
    "verify": _verify,
    "sequence": _sequence,
    "statistic": _statistic,
    "identify": _identify,
}


def run(options: Namespace) -> Outcome:
    """Carry out a parsed command. Warnings go to standard error, one line each."""
    with sq.limits(**dict(options.limit)), warnings.catch_warnings(record=True) as caught:
        outcome = _COMMANDS[options.command](options)
    for warning in caught:
        print(f"{PROGRAM}: warning: {warning.message}", file=sys.stderr)
    return outcome
