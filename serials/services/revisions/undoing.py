from typing import Any

from django.apps import apps
from django.contrib.auth.models import User
from django.db import IntegrityError, connection, transaction
from django.db.models import Model
from django.utils.translation import gettext as _

from library.errors import Refusal
from serials.models import Item, Revision
from serials.services import inheritance, issues, log, permissions
from serials.services.locks import changing
from serials.services.revisions.recording import Row, read_rows

# Every arrival sets these again, so a later value is no reason to refuse.
_PASSING = {"doubt", "doubted_until"}
Changes = dict[type[Model], dict[str, list[Row | None]]]


def undo(revision: Revision, *, by: User | None = None) -> None:
    """Put every row back as it was, or refuse if later work has built on any of them."""
    with changing(revision.title_id):
        if not Revision.objects.filter(pk=revision.pk).delete()[0]:
            raise Refusal(_("This has been undone already."))
        changes: Changes = {apps.get_model(label): rows for label, rows in revision.rows.items()}
        restored = [row for model in changes for row in _as_they_were(model, changes[model])]
        try:
            with transaction.atomic():
                _replace(changes, restored)
        except IntegrityError as error:
            raise _too_late() from error
        _check_references(changes, restored)
        if not revision.arrival_id:
            permissions.require_all(
                Item.objects.filter(pk__in=list(changes.get(Item, ()))),
                by,
                _("This would change items of a sublibrary that you cannot work in."),
            )
        _follow_periods([row for row in restored if isinstance(row, Item)])
        issues.put_in_order([revision.title_id])
        if revision.entry:
            log.record_undoing(revision.entry, by)


def _follow_periods(restored: list[Item]) -> None:
    """A subscription's periods may have been split since one of its items was deleted."""
    for item in restored:
        if item.subscription and item.subscription.period_on(item.issue_date).pk != item.period_id:
            inheritance.move(item, item.subscription, item.issue_date)
            item.save()


def _too_late() -> Refusal:
    return Refusal(_("This cannot be undone any more, because later work depends on it."))


def _as_they_were(model: type[Model], rows: dict[str, list[Row | None]]) -> list[Model]:
    table = model._default_manager.filter(pk__in=list(rows))
    now, stored, found = read_rows(table), table.in_bulk(), []
    for key, (before, after) in rows.items():
        if key in now:
            is_as_left = after and all(
                now[key][name] == after[name] for name in after.keys() - _PASSING
            )
        else:
            is_as_left = not (before and after)
        if not is_as_left:
            raise _too_late()
        if before:
            row = stored.get(int(key)) or model()
            for name, value in before.items():
                field: Any = model._meta.get_field(name)
                setattr(row, name, field.to_python(value))
            found.append(row)
    return found


def _replace(changes: Changes, restored: list[Model]) -> None:
    """All rows go and the old ones come back, so that no unique rule sees a state in between.

    Foreign keys are checked only at the commit, and Django's own delete would cascade.
    """
    with connection.cursor() as cursor:
        for model, rows in changes.items():
            table = connection.ops.quote_name(model._meta.db_table)
            cursor.executemany(f"DELETE FROM {table} WHERE id = %s", [[int(key)] for key in rows])
    for model in changes:
        model._default_manager.bulk_create([row for row in restored if isinstance(row, model)])


def _check_references(changes: Changes, restored: list[Model]) -> None:
    """Refuse if anything points at a row that is gone, or a restored row at one that is."""
    for model, rows in changes.items():
        gone = [int(key) for key, (before, _after) in rows.items() if not before]
        for relation in model._meta.get_fields(include_hidden=True):
            if relation.auto_created and not relation.concrete and gone:
                field: Any = relation.remote_field
                pointing = field.model._default_manager.filter(**{f"{field.name}__in": gone})
                if field.model is Revision:
                    pointing.delete()
                elif pointing.exists():
                    raise _too_late()
        own = [row for row in restored if isinstance(row, model)]
        for field in model._meta.concrete_fields:
            if field.is_relation:
                wanted = {getattr(row, field.attname) for row in own} - {None}
                if field.related_model._default_manager.filter(pk__in=wanted).count() < len(wanted):
                    raise _too_late()
