"""The arguments of the command. Parsing them does not load Sage."""

import argparse
import re
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NoReturn

from sage_qderiv import __version__

PROGRAM = "sage-qderiv"
_SETS = [
    "t-permutations",
    "s-permutations",
    "t-compositions",
    "s-compositions",
    "alternating",
    "snakes",
]


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{PROGRAM}: error: {message}\n")

    def _parse_optional(self, arg_string: str) -> Any:
        """Let an expression start with a minus sign."""
        if re.match(r"-[^-h]", arg_string):
            return None
        return super()._parse_optional(arg_string)


def _natural(text: str) -> int:
    if not re.fullmatch("[0-9]{1,100}", text):
        raise argparse.ArgumentTypeError(f"must be a nonnegative integer, not {text!r}")
    return int(text)


def _setting(text: str) -> tuple[str, int | Fraction | str]:
    name, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"must have the form NAME=VALUE, not {text!r}")
    if re.fullmatch("-?[0-9]{1,100}/[1-9][0-9]{0,100}", value):
        return name, Fraction(value)
    return name, int(value) if re.fullmatch("-?[0-9]{1,100}", value) else value


def parse(arguments: Sequence[str] | None) -> argparse.Namespace:
    """Return the options, or exit after help, the version or an error."""
    parser = _Parser(
        prog=PROGRAM,
        description="Compute with the tangent and secant q-derivative polynomials of Foata and "
        "Han. Here D_q f(u) = (f(u) - f(qu))/u, with no factor 1 - q.",
    )
    parser.add_argument("--version", action="version", version=f"{PROGRAM} {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    repeated: dict[str, Any] = {
        "type": _setting,
        "action": "append",
        "default": [],
        "metavar": "NAME=VALUE",
    }

    def command(name: str, summary: str, *formats: str) -> Any:
        sub = commands.add_parser(name, help=summary, description=summary)
        if formats:
            sub.add_argument(
                "--format", choices=["text", *formats], default="text", help="default: text"
            )
        sub.add_argument("--limit", help="change a limit, as in seconds=7200", **repeated)
        return sub.add_argument

    add = command("derivative", "print the n-th q-derivative", "latex", "json")
    add("function", help="tan, sec, Sec, or an expression such as 'tan_q(u)^2*sec_q(q*u)'")
    add("n", type=_natural, help="the order of the derivative")
    add("--form", choices=["triples", "compositions"], default="triples", help="default: triples")

    add = command("prove", "decide an identity exactly; the status is 1 if it is false")
    add("identity", help="such as 'sec_q(u)*Sec_q(u) = 1 + tan_q(u)^2'")

    add = command("table", "print a table of the paper", "latex", "html", "csv", "json")
    add("which", choices=["1", "2", "3", "4", "10.1"], help="the number of the table or figure")
    add("--order", type=_natural, help="the last row; default: as in the paper")

    add = command("verify", "check the identities of the paper; the status is 1 if one fails")
    add("labels", nargs="*", help="such as 1.9 or 'Theorem 1.2'; default: all")
    add("--order", type=_natural, default=6, help="default: 6")

    add = command("sequence", "print a family for each n", "bfile", "json")
    add("name", nargs="?", help="a family or an OEIS number; without it, list the names")
    add("--order", type=_natural, default=10, help="the last n; default: 10")
    add(
        "--set",
        help="pass a rational number or a word to the family, as in q=1 or kind=Sec",
        **repeated,
    )

    add = command("statistic", "print the values of a statistic in FindStat's format")
    add("name", help="inv, imaj, ides, des, maj, mu, min_factor or position_of_one")
    add("n", type=_natural, help="the order")
    add("--from", dest="first", type=_natural, help="include the orders from this one up to n")
    add("--on", choices=_SETS, default=_SETS[0], help="default: t-permutations")
    add("--via", help="the method that takes an object to FindStat, such as to_permutation")
    add("--aggregate", choices=["min", "max", "sum"], help="for objects that share an image")
    add("--lines", type=_natural, default=1200, help="the most lines; default: FindStat's 1200")

    add = command(
        "identify", "search offline for the statistic in a file; status 1 if none is found"
    )
    add("file", help="lines such as '[1,2] => 0', or - for standard input")
    add("--collection", help="such as permutations or t-permutations; default: guessed")
    add("--depth", type=_natural, default=2, help="the most maps to compose; default: 2")
    add("--by", choices=["values", "distribution"], help="default: both")

    return parser.parse_args(arguments)
