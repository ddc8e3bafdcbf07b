"""This endpoint checks in by an item's id or a scan. Where the Desk would ask, it answers 409."""

from typing import Annotated, Any

from django.http import JsonResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from ninja import Field, Router, Schema
from ninja.errors import HttpError
from pydantic import Strict

from library.errors import Refusal
from library.models import Role
from serials.api import records
from serials.api.access import ApiRequest, Token
from serials.api.errors import PROBLEMS, Problem, invalid, problem
from serials.api.inputs import NO_NUL, Body, Day, Id, Text
from serials.models import Item, Title
from serials.scans import tidy_code
from serials.services import life_cycle, scanning

router = Router(tags=["Check-in"], auth=Token(Role.CLERK))


class Arrival(Body):
    """An arrival names the piece in hand by either `item` or `code`."""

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
    held: bool = Field(description="A patron has a hold on the item.")


class Refused(Problem):
    titles: list[records.TitleName] = Field([], description="Those that a doubtful code fits.")
    likeliest: records.Item | None = Field(None, description="What the Desk would preselect.")


@router.post(
    "/check-in",
    response={200: Receipt, 403: Problem, 404: Problem, 409: Refused, **PROBLEMS},
    summary="Check In",
)
def check_in_item(request: ApiRequest, body: Arrival) -> Any:
    """Check an item in, as a check-in clerk. A code must leave no doubt about the item."""
    code = tidy_code(body.code or "")
    if bool(code) == bool(body.item):
        raise invalid("item", _("Give either an item or a code."))
    edits = {"barcode": barcode} if (barcode := body.barcode.strip()) else {}
    clerk = scanning.Clerk(request.auth, body.arrived_on, edits)
    if body.item:
        item = get_object_or_404(Item.objects.allowed(clerk.staff), pk=body.item)
        return _receipt(
            life_cycle.arrive(item, on=body.arrived_on, by=clerk.staff.user, edits=edits)
        )
    match scanning.take_code(code, clerk):
        case scanning.Arrived(receipt):
            return _receipt(receipt)
        case scanning.OutOnRouting(item):
            raise Refusal(_("%(item)s is already checked in, and out on routing.") % {"item": item})
        case scanning.WhichTitle([]):
            raise HttpError(404, _("No item or title matches the code."))
        case scanning.WhichTitle(titles):
            return _doubt(_("Several titles match the code."), titles[: scanning.MOST_TITLES])
        case scanning.WhichItem(title, finding):
            unsure = _("The code does not name one item for sure. Send the item's id.")
            return _doubt(finding.remark or unsure, [title], finding.likeliest)


def _receipt(receipt: life_cycle.Receipt) -> dict[str, Any]:
    item = receipt.item
    return {
        "item": item,
        "check_in_note": item.period.check_in_note if item.period else "",
        "print_label": bool(item.period and item.period.print_label),
        "routed": receipt.routed,
        "held": bool(receipt.held_for),
    }


def _doubt(reason: str, titles: list[Title], likeliest: Item | None = None) -> JsonResponse:
    refused = Refused.model_validate({"detail": reason, "titles": titles, "likeliest": likeliest})
    return problem(409, **refused.model_dump())
