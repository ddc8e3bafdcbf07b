"""Check-in by an item's id, or by a scan. Where the Desk would ask, the answer is 409."""

from typing import Annotated, Any

from django.http import JsonResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from ninja import Field, Router, Schema
from ninja.errors import HttpError
from pydantic import Strict

from library.access import Staff
from library.models import Role
from library.text import squash
from serials.api import records
from serials.api.access import ApiRequest, Token
from serials.api.errors import PROBLEMS, Problem, invalid, problem
from serials.api.inputs import NO_NUL, Body, Day, Id, Text
from serials.models import Item, Title
from serials.scans import read_scan
from serials.services import scanning
from serials.services.check_in import check_in
from serials.services.locks import changing

router = Router(tags=["Check-in"], auth=Token(Role.CLERK))


class Arrival(Body):
    """Give either `item` or `code`."""

    model_config = {"json_schema_extra": {"examples": [{"item": 1}]}}

    item: Annotated[Id, Strict()] | None = None
    code: Text | None = Field(None, description="An item's barcode, a SICI or a cover barcode.")
    arrived_on: Day | None = Field(None, description="Today, if left out.")
    barcode: Annotated[str, Field(max_length=30), NO_NUL] = Field(
        "", description="A barcode to give the item."
    )


class Receipt(Schema):
    item: records.Item
    check_in_note: str
    print_label: bool
    routed: bool = Field(description="The item now goes to a routing list, and needs its slip.")


class Refused(Problem):
    titles: list[records.TitleName] = Field([], description="Those that a doubtful code fits.")
    likeliest: records.Item | None = Field(None, description="What the Desk would preselect.")


@router.post(
    "/check-in",
    response={200: Receipt, 403: Problem, 404: Problem, 409: Refused, **PROBLEMS},
    summary="Check In",
)
def check_in_item(request: ApiRequest, body: Arrival) -> Any:
    """Needs a check-in clerk. A code checks in only if it leaves no doubt about the item."""
    staff, code = request.auth, "".join(filter(str.isprintable, body.code or "")).strip()
    if bool(code) == bool(body.item):
        raise invalid("item", _("Give either an item or a code."))
    items = Item.objects.allowed(staff)
    if body.item:
        return _arrive(get_object_or_404(items, pk=body.item), body, staff)
    if (key := squash(code)) and (item := items.filter(barcode_key=key).first()):
        return _arrive(item, body, staff)
    titles = scanning.titles_for(code, read_scan(code), staff)
    if not titles:
        raise HttpError(404, _("No item or title matches the code."))
    if len(titles) > 1:
        return _doubt(_("Several titles match the code."), titles[: scanning.MOST_TITLES])
    return _arrive_if_sure(titles[0], code, body, staff)


def _arrive_if_sure(title: Title, code: str, body: Arrival, staff: Staff) -> Any:
    with changing(title.pk):
        finding, _opened = scanning.find_or_open(title, read_scan(code), staff)
        if finding.sure and finding.likeliest:
            return _arrive(finding.likeliest, body, staff)
    reason = finding.remark or _("The code does not name one item for sure. Send the item's id.")
    return _doubt(reason, [title], finding.likeliest)


def _arrive(item: Item, body: Arrival, staff: Staff) -> dict[str, Any]:
    edits = {"barcode": barcode} if (barcode := body.barcode.strip()) else {}
    item = check_in(item, on=body.arrived_on, by=staff.user, **edits)
    return {
        "item": item,
        "check_in_note": item.period.check_in_note if item.period else "",
        "print_label": bool(item.period and item.period.print_label),
        "routed": item.trips.filter(ended_on=None).exists(),
    }


def _doubt(reason: str, titles: list[Title], likeliest: Item | None = None) -> JsonResponse:
    refused = Refused.model_validate({"detail": reason, "titles": titles, "likeliest": likeliest})
    return problem(409, **refused.model_dump())
