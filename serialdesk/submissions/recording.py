"""Writes a submission's row in the transaction of its first change.

So a form counts as saved exactly when something of it is committed. A refusal or a preview rolls
the row back with the rest, and of two requests at once the database lets only one insert it.
"""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any
from uuid import uuid4

from django.db import IntegrityError, connection, models, transaction
from django.db.models.signals import post_save
from django.dispatch import receiver

from library.models import Submission
from serialdesk.submissions.sent import Sent

_WRITE = re.compile(r'\s*(INSERT(?: OR \w+)? INTO|UPDATE|DELETE FROM)\s+"?(\w+)', re.I)
_NO_CHANGE = {"django_session", Submission._meta.db_table}
_current: ContextVar["Recorder | None"] = ContextVar("recorder", default=None)


class AlreadySaved(Exception):
    """Stops a request whose action another request has just saved."""


class Recorder:
    def __init__(self, sent: Sent) -> None:
        self.sent, self.attempt = sent, uuid4()
        self.fingerprint = sent.fingerprint()
        self.created: list[models.Model] = []
        self.updated: list[models.Model] = []
        self._is_committed = False
        self._on_commit: Callable[[], None] | None = None

    @property
    def row(self) -> models.QuerySet[Submission]:
        return Submission.objects.filter(action=self.sent.action, attempt=self.attempt)

    @contextmanager
    def watching(self) -> Iterator[None]:
        outer = _current.set(self)
        try:
            with connection.execute_wrapper(self._execute):
                yield
        finally:
            _current.reset(outer)

    def _execute(self, execute: Any, sql: str, params: Any, many: bool, context: Any) -> Any:
        write = _WRITE.match(sql)
        if not write or write[2] in _NO_CHANGE or self._has_row():
            return execute(sql, params, many, context)
        self._insert()
        try:
            result = execute(sql, params, many, context)
        except Exception:
            if not connection.in_atomic_block:
                self._retract()
            raise
        if context["cursor"].rowcount == 0 and not write[1].upper().startswith("INSERT"):
            self._retract()
        return result

    def _has_row(self) -> bool:
        # A rollback, even to a savepoint, drops the callback together with the row.
        return self._is_committed or any(
            entry[1] is self._on_commit for entry in connection.run_on_commit
        )

    def _insert(self) -> None:
        try:
            with transaction.atomic():
                Submission.objects.create(
                    action=self.sent.action,
                    attempt=self.attempt,
                    fingerprint=self.fingerprint,
                    values=storable(self.sent.values),
                )
        except IntegrityError as error:
            raise AlreadySaved from error

        def note_commit() -> None:
            self._is_committed = self._is_committed or self._on_commit is note_commit

        self._on_commit = note_commit
        transaction.on_commit(note_commit)

    def _retract(self) -> None:
        self.row.delete()
        self._is_committed, self._on_commit = False, None


def storable(value: Any) -> Any:
    """Leave out the null characters, which PostgreSQL refuses in JSON."""
    if isinstance(value, dict):
        return {storable(name): storable(each) for name, each in value.items()}
    if isinstance(value, list):
        return [storable(each) for each in value]
    return value.replace("\0", "") if isinstance(value, str) else value


@receiver(post_save)
def _note_record(instance: models.Model, created: bool, **_signal: Any) -> None:
    if recorder := _current.get():
        (recorder.created if created else recorder.updated).append(instance)
