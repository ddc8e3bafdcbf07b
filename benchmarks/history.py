"""Creates past issues and items, with their arrivals, claims, trips and log entries."""

from collections import defaultdict
from datetime import date, timedelta
from functools import cache
from itertools import count
from random import Random

from django.db.models import Model

from benchmarks.catalogue import Copy, Serial
from benchmarks.loading import indexed_afterwards, insert
from benchmarks.rhythms import PIECE_COLUMNS, VOLUMES, Piece
from circulation.models import Loan
from serials.models import Claim, Issue, Item, LogEntry, Stop, Trip

_COLUMNS: dict[type[Model], str] = {
    Issue: f"id title_id pattern_id {PIECE_COLUMNS}",
    Item: "id title_id issue_id subscription_id period_id sublibrary_id collection_id "
    "item_status_id call_number call_number_key state issue_date expected_on arrived_on "
    "checked_in_at claim_count next_claim_on barcode barcode_key",
    Claim: "item_id number vendor_id claimed_on",
    Loan: "id item_id patron_id lent_at due_at returned_at for_routing",
    Trip: "id item_id loan_id token started_on ended_on leg routing_list_id stuck_after",
    Stop: "trip_id leg routing_list_id patron_id sent_on pass_on_by",
    LogEntry: "title_id subscription_id sublibrary_id kind at by system_note user_note action_date",
}
_SHARE_EARLY = 0.03
_SHARE_NOT_COMING, _SHARE_OF_THOSE_CLAIMED, _SHARE_WITH_ACTION = 0.04, 0.6, 0.01


def add_history(serials: list[Serial], volumes: int, today: date) -> None:
    """Add the titles' past a volume at a time, so that rows lie scattered as after years of use."""
    history = _History(today)
    with indexed_afterwards(*_COLUMNS):
        for volume in range(VOLUMES - volumes, VOLUMES):
            history.add_volume(serials, volume)


@cache
def _day(ordinal: int) -> str:
    return str(date.fromordinal(ordinal))


class _History:
    def __init__(self, today: date) -> None:
        self.today = today.toordinal()
        self.issue_ids, self.item_ids, self.trip_ids = count(1), count(1), count(1)
        self.rows: dict[type[Model], list[tuple[object, ...]]] = defaultdict(list)

    def add_volume(self, serials: list[Serial], volume: int) -> None:
        # Each volume has its own seed, so the current one is the same however long the history is.
        self.random, self.is_current = Random(volume), volume == VOLUMES - 1
        for serial in serials:
            title_id, pattern_id = serial.title.pk, serial.pattern and serial.pattern.pk
            pieces = {next(self.issue_ids): each for each in serial.publication.volumes[volume]}
            self.rows[Issue] += [(pk, title_id, pattern_id, *pieces[pk].columns) for pk in pieces]
            for issue_id, piece in pieces.items():
                for copy in serial.copies:
                    self._add_item(title_id, issue_id, piece, copy)
            if self.is_current and self.random.random() < _SHARE_WITH_ACTION:
                due = _day(self.today + self.random.randint(-20, 60))
                written = f"{date.fromordinal(self.today) - timedelta(30)} 09:00:00"
                note = (title_id, None, None, "note", written, "manager", "", "Ask again.", due)
                self.rows[LogEntry].append(note)
        for model, names in _COLUMNS.items():
            insert(model, names, self.rows.pop(model, []))

    def _add_item(self, title_id: int, issue_id: int, piece: Piece, copy: Copy) -> None:
        pk, period, chance = next(self.item_ids), copy.period, self.random.random()
        issued = piece.day.toordinal()
        expected, came = issued + period.first_claim_days, issued + 2 + int(chance * 1000) % 12
        if chance > 1 - _SHARE_EARLY:
            came = issued - 10
        state, claimed, barcode = "arrived", 0, ""
        if chance < _SHARE_NOT_COMING and expected < self.today:
            if chance < _SHARE_NOT_COMING * _SHARE_OF_THOSE_CLAIMED or not self.is_current:
                claimed = expected + 1
                self.rows[Claim].append((pk, 1, period.vendor_id, _day(claimed)))
            state, came = "expected" if self.is_current else "missing", 0
        elif came > self.today:
            state, came = "expected", 0
        at = f"{_day(came)} 00:{pk % 60:02}:00" if came else None
        if came:
            where = (title_id, period.subscription_id, period.sublibrary_id)
            note = f"{piece.columns[2]}: checked in"
            self.rows[LogEntry].append((*where, "check_in", at, "manager", note, "", None))
            if copy.routing_list:
                barcode = f"39{pk:08}"
                self._add_trip(pk, copy, copy.routing_list.pk, came)
        self.rows[Item].append(
            (
                *(pk, title_id, issue_id, period.subscription_id, period.pk),
                *(period.sublibrary_id, period.collection_id, period.item_status_id),
                *(period.call_number, period.call_number_key, state, _day(issued), _day(expected)),
                *(_day(came) if came else None, at, int(bool(claimed))),
                *(_day(claimed + period.second_claim_days) if claimed else None, barcode, barcode),
            )
        )

    def _add_trip(self, item_id: int, copy: Copy, list_id: int, start: int) -> None:
        pk, end = next(self.trip_ids), start + 3 * len(copy.members)
        sent, due = _day(start), _day(end)
        back = due if end < self.today else None
        times = (f"{sent} 00:00:00", f"{due} 21:00:00", back and f"{back} 10:00:00")
        self.rows[Loan].append((pk, item_id, copy.members[0].patron_id, *times, True))
        self.rows[Trip].append((pk, item_id, pk, f"token-{pk}", sent, back, 1, list_id, due))
        self.rows[Stop] += [
            (pk, 1, list_id, member.patron_id, sent, _day(start + 3 * place))
            for place, member in enumerate(copy.members, 1)
        ]
