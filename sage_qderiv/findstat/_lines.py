"""From the bytes of a file of values, as people save it, to its numbered lines."""

import codecs
import re
from typing import NamedTuple

from sage_qderiv._arguments import shown

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # before UTF-16, whose mark starts this one
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


# A title must not look like data, so that a damaged first line is not taken for one.
_LIKE_DATA = re.compile(r"^[\[(]|^[-\d, ]+([\])=]|$)|=> *[-+]?\d|[\[{(] *[-\dε].*[\]})].*[=>]")


class Line(NamedTuple):
    """A line of data."""

    number: int
    object: str
    value: int


def decode(data: bytes) -> str:
    """Decode by the byte-order mark, or by the zero bytes of UTF-16, or else as UTF-8.

    The bytes of a legacy code page become U+FFFD. That is harmless in a comment or a title, and
    is an error in a line of data.
    """
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and b"\0" in data[:100]:
        encoding = "utf-16-be" if data[0::2].count(0) > data[1::2].count(0) else "utf-16-le"
    return data.decode(encoding, errors="replace")


def read_lines(text: str) -> tuple[str, list[Line]]:
    """Return the title, which may be empty, and the lines of data."""
    title = ""
    lines: list[Line] = []
    for number, raw in enumerate(re.split(r"\r*\n|\r", text.rstrip("\x1a")), 1):
        line = " ".join(
            re.split(r"#|^//|\s//(?!\s*\d)|^\s*%", raw.replace("\ufeff", ""))[0].split()
        )
        line = line.replace("−", "-")
        if not line:
            continue
        if not lines and not title and not _LIKE_DATA.search(line):
            title = line
            continue
        if "\ufffd" in line:
            raise ValueError(f"line {number}: {shown(line)} is not Unicode; save the file as UTF-8")
        match = re.fullmatch(r"([^=]+?) ?=> ?([-+]?[0-9]{1,4000})", line)
        if not match:
            raise ValueError(f"line {number}: expected 'object => integer', not {shown(line)}")
        lines.append(Line(number, match[1], int(match[2])))
    if not lines:
        raise ValueError("there is no line of the form 'object => integer', such as [1,2] => 0")
    return title, lines
