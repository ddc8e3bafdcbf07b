"""Stores a record's patterns, and lets the last one predict unless staff have taken over."""

from contextlib import suppress

from serials.exchange.marc.patterns import PatternGroup, RecordPatterns
from serials.models import HoldingsEntry, Pattern, Schedule, StartingPoint, Title, Unit
from serials.prediction import PatternError, write_subfields
from serials.services.importing import starting_points
from serials.services.importing.import_run import ImportRun
from serials.services.importing.report import Report
from serials.services.prediction import schedule_as_pattern
from serials.services.source_records import ImportedPattern, SourceRecord


def load_patterns(
    title: Title, found: RecordPatterns, holdings_ids: dict[int, int], file: str, run: ImportRun
) -> Report:
    report = Report()
    report.skipped["holdings_entries_without_pattern"] += found.values_without_pattern
    if found.groups:
        loader = _Loader(title, holdings_ids, report)
        loader.load(found.groups)
        if not loader.staff_decide and title.items.exclude(aleph_sequence=None).exists():
            run.awaited_patterns.add(title.pk)
    if any(
        each["patterns"] or each["starting_points"] for each in (report.created, report.updated)
    ):
        run.log("prediction.patterns_imported", title, file=file)
    return report


class _Loader:
    def __init__(self, title: Title, holdings_ids: dict[int, int], report: Report) -> None:
        self.title, self.holdings_ids, self.report = title, holdings_ids, report
        self.source_record = SourceRecord.of(title)
        self.patterns = {pattern.pk: pattern for pattern in title.patterns.all()}
        self.staff_decide = self._staff_have_taken_over()

    def load(self, groups: list[PatternGroup]) -> None:
        known = set(self.patterns)
        stored = [(group, imported) for group in groups if (imported := self._store(group))]
        if not self.staff_decide:
            self._choose_current()
        for group, imported in stored:
            self._store_entries(self.patterns[imported.id], group)
            if not self.staff_decide or imported.id not in known:
                self._move_start(imported, group)
        if not self.staff_decide:
            self._mark_those_needing_attention()
        self.source_record.save(self.title)

    def _staff_have_taken_over(self) -> bool:
        imported = self.source_record.patterns
        points = StartingPoint.objects.filter(pattern__title=self.title)
        given = {(each.id, None, each.start) for each in imported if each.start} | {
            (each.id, int(copy), text)
            for each in imported
            for copy, text in each.own_starts.items()
        }
        return (
            {(each.pk, each.unit, each.text, each.current) for each in self.patterns.values()}
            != {(each.id, each.unit, each.text, each.current) for each in imported}
            or set(points.values_list("pattern", "subscription__copy_number", "text")) != given
            or Schedule.objects.filter(title=self.title).exists()
            or self.title.issues.filter(predicted=True).exists()
        )

    def _store(self, group: PatternGroup) -> ImportedPattern | None:
        """Store a pattern if it is new. Return None if staff have deleted it or typed it in."""
        captions = group.captions
        unit, text = captions.tag, write_subfields(captions.subfields)
        if imported := self.source_record.pattern(unit, group.link, text):
            self.report.skipped["patterns"] += 1
            imported.local |= captions.local and group.current is None
            return imported if imported.id in self.patterns else None
        if self._staff_have_made(unit, text):
            self.report.skipped["patterns"] += 1
            return None
        pattern = self.title.patterns.create(
            unit=unit, link=group.link, indicators=captions.indicators, text=text, current=False
        )
        self.patterns[pattern.pk] = pattern
        imported = ImportedPattern(pattern.pk, unit, group.link, text, captions.local)
        imported.exported_current = group.current
        self.source_record.patterns.append(imported)
        self.report.created["patterns"] += 1
        return imported

    def _staff_have_made(self, unit: str, text: str) -> bool:
        """Say whether staff have typed this pattern in, or have a Schedule that says the same."""
        if not self.staff_decide:
            return False
        ours = {(imported.id, imported.text) for imported in self.source_record.patterns}
        made = [
            (one.unit, one.text) for pk, one in self.patterns.items() if (pk, one.text) not in ours
        ]
        with suppress(PatternError):
            if equivalent := schedule_as_pattern(self.title):
                made.append((Unit.MAIN, equivalent[0]))
        return (unit, text) in [(each, starting_points.respelled(typed)) for each, typed in made]

    def _choose_current(self) -> None:
        ranked = sorted(
            self.source_record.patterns, key=lambda each: (each.local, each.link, each.id)
        )
        in_use = (each for each in ranked if each.exported_current is not False)
        last = {_series(each): each.id for each in in_use}.values()
        # The old one steps down first: a title may never have two for its main run.
        for imported in sorted(ranked, key=lambda each: each.id in last):
            if imported.current != (imported.id in last):
                pattern = self.patterns[imported.id]
                pattern.current = imported.current = imported.id in last
                pattern.save(update_fields=["current"])

    def _store_entries(self, pattern: Pattern, group: PatternGroup) -> None:
        present: set[tuple[int | None, int, str]] = set(
            pattern.entries.values_list("holdings", "sequence", "text")
        )
        new = []
        for sequence, entry in group.entries:
            holdings_id = self.holdings_ids.get(entry.place) if entry.local else None
            if (holdings_id, sequence, text := write_subfields(entry.subfields)) not in present:
                present.add((holdings_id, sequence, text))
                new.append(
                    HoldingsEntry(
                        pattern=pattern,
                        holdings_id=holdings_id,
                        sequence=sequence,
                        indicators=entry.indicators,
                        text=text,
                    )
                )
        HoldingsEntry.objects.bulk_create(new)
        self.report.created["holdings_entries"] += len(new)
        self.report.skipped["holdings_entries"] += len(group.entries) - len(new)

    def _move_start(self, imported: ImportedPattern, group: PatternGroup) -> None:
        start = starting_points.stated(group)
        # Our own export states every starting point there is.
        if not start and imported.current and group.current is None:
            start = starting_points.after_last_entry(imported.text, group)
        if not start or (
            imported.start and not starting_points.is_later(imported.text, start, imported.start)
        ):
            return
        StartingPoint.objects.update_or_create(
            pattern_id=imported.id, subscription=None, defaults={"text": start}
        )
        (self.report.updated if imported.start else self.report.created)["starting_points"] += 1
        imported.start = start

    def _mark_those_needing_attention(self) -> None:
        for imported in self.source_record.patterns:
            pattern = self.patterns[imported.id]
            points = (imported.start, *imported.own_starts.values())
            predicts = (starting_points.can_predict(imported.text, start) for start in points)
            needed = imported.current and not any(predicts)
            if pattern.needs_attention != needed:
                pattern.needs_attention = needed
                pattern.save(update_fields=["needs_attention"])


def _series(pattern: ImportedPattern) -> tuple[str, str]:
    """Name a pattern's series. Supplements and indexes are told apart by type of unit ($o)."""
    if pattern.unit == Unit.MAIN:
        return pattern.unit, ""
    alone = str(pattern.id) if pattern.exported_current else ""
    return pattern.unit, alone or starting_points.type_of_unit(pattern.text)
