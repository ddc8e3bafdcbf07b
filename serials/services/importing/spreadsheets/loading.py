"""Holds what the loaders share while a row is saved, and what the file's earlier rows have used."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field

from django.core.exceptions import ValidationError
from django.db.models import Model

from library.errors import Refusal
from serials.exchange.errors import DamagedRecord
from serials.exchange.spreadsheets.rows import Row
from serials.models import Title
from serials.prediction import PatternError
from serials.services.importing import history
from serials.services.importing.import_run import ImportRun
from serials.services.importing.report import Report

Key = tuple[type[Model], int]


@dataclass
class EarlierRows:
    # For each record that a row stood for, whether the row created it.
    records: dict[Key, bool] = field(default_factory=dict)
    # Keys of patrons and vendors by folded name, read when first needed.
    names: dict[type[Model], defaultdict[str, list[int]]] = field(default_factory=dict)
    # The system number under which the file knows a title.
    title_numbers: dict[int, str] = field(default_factory=dict)
    # The keys in the import history that rows have stood for, each with its title's id.
    keys: set[tuple[int, history.Key]] = field(default_factory=set)


@dataclass
class Loading:
    row: Row
    file: str
    run: ImportRun
    earlier: EarlierRows
    report: Report = field(default_factory=Report)
    _used: dict[Key, bool] = field(default_factory=dict)
    _keys: set[tuple[int, history.Key]] = field(default_factory=set)

    def apply(self, loader: Callable[["Loading"], None], where: str) -> Report:
        """Load the row. If it is rejected, the file's later rows see no trace of it."""
        try:
            loader(self)
        except ValidationError as error:
            raise DamagedRecord(where + " ".join(error.messages)) from error
        except (DamagedRecord, Refusal, PatternError) as error:
            raise DamagedRecord(f"{where}{error}") from error
        self.earlier.records |= self._used
        self.earlier.keys |= self._keys
        return self.report

    def is_used(self, record: Model) -> bool:
        key = (type(record), record.pk)
        return key in self._used or key in self.earlier.records

    def is_new(self, record: Model) -> bool:
        """Say whether this file created the record."""
        key = (type(record), record.pk)
        return self._used.get(key) or self.earlier.records.get(key, False)

    def use(self, record: Model, counter: str = "", *, created: bool = False) -> None:
        """Note that a row stands for the record, and count it once however many rows do."""
        if not self.is_used(record):
            self._used[type(record), record.pk] = created
            if counter:
                self.count(counter, created=created)

    def remember(self, title: Title, *keys: history.Key) -> None:
        """Put the keys into the import history, unless an earlier row of this file has."""
        new = [key for key in keys if not self.is_in_this_file(title, key)]
        history.remember(title, *new)
        self._keys |= {(title.pk, key) for key in new}

    def is_in_this_file(self, title: Title, key: history.Key) -> bool:
        return (title.pk, key) in self._keys or (title.pk, key) in self.earlier.keys

    def was_imported_before(self, title: Title, *keys: history.Key) -> bool:
        """Say whether the history has one of the keys, other than from this file's rows."""
        return history.has_seen(title, *(k for k in keys if not self.is_in_this_file(title, k)))

    def leave_out(self, title: Title, counter: str) -> None:
        self.report.add(history.left_out(title, counter))

    def count(self, counter: str, *, created: bool) -> None:
        (self.report.created if created else self.report.skipped)[counter] += 1

    def note(self, text: str) -> None:
        self.report.notes.append(f"{self.file}: {text}")
