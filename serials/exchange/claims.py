"""Writes claims as files for a vendor's system: CSV, and EDIFACT OSTENQ."""

import unicodedata
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import astuple, dataclass, fields
from datetime import date, datetime
from typing import Any

from anyascii import anyascii
from pydifact.segments import Segment
from pydifact.serializer import Serializer

from library.csv_files import csv_bytes
from library.plain_text import one_line

_TEXT_WIDTH = 35
_MOST_TITLE_SEGMENTS, _MOST_ISSUE_SEGMENTS = 7, 3
# The agency code in NAD for each party qualifier of UNB.
_AGENCIES = {"14": "9"}


@dataclass(frozen=True)
class ClaimLine:
    title: str
    issn: str
    issue: str
    issue_date: date
    copies: int
    order_number: str
    vendor_order_number: str
    claim_number: int
    sublibrary: str
    text: str = ""


@dataclass(frozen=True)
class Dialect:
    sender: tuple[str, str]
    recipient: tuple[str, str]
    account: str
    document_code: str
    association_code: str
    with_status: bool
    with_totals: bool


def claims_csv(lines: Sequence[ClaimLine], account: str) -> bytes:
    header = ["account", *(field.name for field in fields(ClaimLine))]
    return csv_bytes([header, *((account, *astuple(line)) for line in lines)])


def ostenq(lines: Sequence[ClaimLine], dialect: Dialect, reference: int, at: datetime) -> bytes:
    ref = str(reference)
    message: list[list[Any]] = [
        ["UNH", ref, ["OSTENQ", "D", "96A", "UN", dialect.association_code]],
        [
            "BGM",
            [dialect.document_code, "", "" if dialect.document_code.isdecimal() else "9"],
            ref,
            "9",
        ],
        ["DTM", ["137", f"{at:%Y%m%d}", "102"]],
    ]
    for role, (party, qualifier) in (("BY", dialect.sender), ("SU", dialect.recipient)):
        message.append(["NAD", role, [party, "", _AGENCIES.get(qualifier, qualifier)]])
    if dialect.account:
        message.append(["RFF", ["API", dialect.account]])
    message.append(["DOC", "220", "VARIOUS"])
    for number, line in enumerate(lines, 1):
        message += _line_segments(line, number, f"{ref}-{number}", dialect)
    if dialect.with_totals:
        copies = sum(line.copies for line in lines)
        message += [["UNS", "S"], ["CNT", ["1", str(copies)]], ["CNT", ["2", str(len(lines))]]]
    message.append(["UNT", str(len(message) + 1), ref])
    header = [
        "UNB",
        ["UNOC", "3"],
        [*dialect.sender],
        [*dialect.recipient],
        [f"{at:%y%m%d}", f"{at:%H%M}"],
        ref,
    ]
    with warnings.catch_warnings():
        # pydifact warns of each segment that it has no directory to check against.
        warnings.simplefilter("ignore")
        segments = [
            Segment(tag, *map(_in_charset, rest))
            for tag, *rest in (header, *message, ["UNZ", "1", ref])
        ]
    return str(Serializer().serialize(segments)).encode("latin-1")


def _line_segments(
    line: ClaimLine, number: int, claim_id: str, dialect: Dialect
) -> Iterator[list[Any]]:
    yield ["LIN", str(number)]
    if line.issn:
        yield ["PIA", "5", [line.issn.replace("-", ""), "IS"]]
    yield from _descriptions("050", line.title)[:_MOST_TITLE_SEGMENTS]
    yield from _descriptions("080", line.issue)[:_MOST_ISSUE_SEGMENTS]
    if dialect.with_status:
        yield ["STS", ["UP1", "", "9"], ["CSD", "", "9"], "55"]
    yield ["QTY", ["21", str(line.copies)]]
    if line.text:
        yield ["FTX", "LIN", "", "", _pieces(line.text, 2 * _TEXT_WIDTH)[:5]]
    for qualifier, value in (("LI", line.order_number), ("SNA", line.vendor_order_number)):
        if value:
            yield ["RFF", [qualifier, value]]
    yield ["RFF", ["ACT", claim_id, "", str(line.claim_number)]]


def _descriptions(code: str, text: str) -> list[list[Any]]:
    """Spread a text over IMD segments, each of which holds two pieces of 35 characters."""
    pieces = _pieces(text, _TEXT_WIDTH)
    return [["IMD", "L", code, ["", "", "", *pieces[n : n + 2]]] for n in range(0, len(pieces), 2)]


def _pieces(text: str, width: int) -> list[str]:
    text = _latin_1(one_line(text))
    return [text[start : start + width] for start in range(0, len(text), width)]


def _in_charset(element: str | list[str]) -> str | list[str]:
    return _latin_1(element) if isinstance(element, str) else list(map(_latin_1, element))


def _latin_1(text: str) -> str:
    """Transliterate the letters that are not in EDIFACT's UNOC set, which is ISO 8859-1."""
    composed = unicodedata.normalize("NFC", text)
    spelled = "".join(c if ord(c) < 256 else anyascii(c) for c in composed)
    return "".join(c if c.isprintable() else " " for c in spelled)
