"""This module stores and forgets what a title's cover barcode and its add-on mean."""

from django.contrib.auth.models import User

from serials.models import CoverCode, Item, Title
from serials.scans import Scan
from serials.services import log
from serials.services.locks import changing
from serials.services.scanning.codes import meanings_that_fit


def teach_cover_code(title: Title, code: str, *, by: User | None = None) -> None:
    with changing(title.pk):
        CoverCode.objects.update_or_create(code=code, defaults={"title": title})
        log.record("title.cover_code_learned", title, by, code=code)


def confirm_add_on(item: Item, scan: Scan, meaning: str, *, by: User | None = None) -> None:
    """Trust the add-on from now on, if this meaning fits the item that staff chose."""
    if meaning in meanings_that_fit(scan, item.issue):
        with changing(item.title_id):
            Title.objects.filter(pk=item.title_id).update(add_on=meaning)
            log.record("title.add_on_learned", item.title, by, meaning=Title.AddOn(meaning))


def forget_cover_code(code: CoverCode, *, by: User | None = None) -> None:
    with changing(code.title_id):
        log.record("title.cover_code_forgotten", code.title, by, code=code.code)
        code.delete()
