"""Loads due-date rules (Z301), a sublibrary's rules together because their order counts."""

from collections.abc import Iterable, Iterator
from functools import partial

from django.utils.translation import gettext as _

from circulation.models import DueDateRule
from circulation.models.rules import WILDCARD
from library.models import BorrowerStatus, ItemStatus, Sublibrary
from serials.exchange.aleph.layouts import MOST_RULES, RULE
from serials.exchange.aleph.rows import Row
from serials.exchange.reading import Damaged
from serials.services.importing.aleph.fields import checked, coded, require
from serials.services.importing.report import Report
from serials.services.importing.stages import Step

# The prefix of each half of a rule: among the model's fields, and among the columns.
_HALVES = (("", ""), ("requested_", "REQ_"))
_WIDTH = RULE[-1].end


def steps(rows: Iterable[Row | Damaged]) -> Iterator[Step | Damaged]:
    """Yield one step for each sublibrary, as a dump may give each rule a row of its own."""
    by_sublibrary: dict[str, list[Row]] = {}
    for row in rows:
        if isinstance(row, Damaged):
            yield row
        else:
            by_sublibrary.setdefault(row.text("SUB_LIBRARY", "REC_KEY").upper(), []).append(row)
    for group in by_sublibrary.values():
        yield Step(group[0].position, partial(_load, group), "\n".join(row.raw for row in group))


def _load(rows: list[Row]) -> Report:
    report, first = Report(), rows[0]
    column = "SUB_LIBRARY" if first.has("SUB_LIBRARY") else "REC_KEY"
    sublibrary = coded(Sublibrary, first, column, report)
    require(first, column, sublibrary)
    lines = [line for row in rows for line in _lines(row)]
    if len(lines) > MOST_RULES:
        raise first.fault(column, _("It has more than %(most)s rules.") % {"most": MOST_RULES})
    if DueDateRule.objects.filter(sublibrary=sublibrary).exists():
        report.skipped["due_date_rules"] += len(lines)
        note = _("%(sublibrary)s has due-date rules already, which were left as they are.")
        report.notes.append(note % {"sublibrary": sublibrary})
        return report
    for position, line in enumerate(lines, 1):
        _read(DueDateRule(sublibrary=sublibrary, position=position), line, report).save()
    report.created["due_date_rules"] += len(lines)
    return report


def _lines(row: Row) -> list[Row]:
    if row.has("OP_DATE"):
        return [row]
    packed = "".join(cell for name, cell in row.cells.items() if name.startswith("LINE")).rstrip()
    count = row.number("NO_LINES")
    count = -(-len(packed) // _WIDTH) if count is None else count
    if count * _WIDTH > len(packed):
        raise row.fault("NO_LINES", _("Z301_LINE holds fewer whole rules. Export the table again."))
    texts = (packed[start:] for start in range(0, count * _WIDTH, _WIDTH))
    cells = ({each.name: text[each.start : each.end] for each in RULE} for text in texts)
    return [Row(row.table, row.position, each, row.raw) for each in cells]


def _read(rule: DueDateRule, line: Row, report: Report) -> DueDateRule:
    if line.text("ITEM_STATUS") != WILDCARD:
        rule.item_status = coded(ItemStatus, line, "ITEM_STATUS", report)
    if line.text("BORROWER_STATUS") != WILDCARD:
        rule.borrower_status = coded(BorrowerStatus, line, "BORROWER_STATUS", report)
    for prefix, infix in _HALVES:
        # Without the columns for an item with a hold, the same term applies.
        for name, value in _term(line, infix if line.has(f"OP_{infix}DATE") else "").items():
            setattr(rule, prefix + name, value)
    return rule


def _term(line: Row, infix: str) -> dict[str, object]:
    day, hour = f"PAR_{infix}DATE", f"PAR_{infix}HOUR"
    method = line.choice(f"OP_{infix}HOUR", ["A", "+"], "")
    require(line, hour, line.text(hour))
    hours, minutes = divmod(line.number(hour) or 0, 100)
    if minutes > 59 or (hours, minutes) > ((24, 0) if method == "A" else (99, 59)):
        raise line.fault(hour, _("Give hours and minutes as HHMM."))
    term: dict[str, object] = {"hour_method": method, "hour": f"{hours:02}:{minutes:02}"}
    if line.choice(f"OP_{infix}DATE", ["A", "+"], "") == "A":
        require(line, day, line.day(day))
        return term | {"actual_date": line.day(day)}
    require(line, day, line.text(day))
    return term | {
        "days": checked(DueDateRule._meta.get_field("days"), line.number(day), line, day)
    }
