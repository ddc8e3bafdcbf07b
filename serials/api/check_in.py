"""This endpoint checks in by an id, a scan or a cover. Where the Desk would ask, it answers 409."""

from typing import Annotated, Any

from django.http import JsonResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from ninja import Field, Router, Schema
from ninja.errors import HttpError
from pydantic import Strict

from library.errors import Refusal
from library.models import Role
from library.plain_text import one_line
from serials.api import records
from serials.api.access import ApiRequest, Token
from serials.api.errors import PROBLEMS, Problem, invalid, problem
from serials.api.inputs import NO_NUL, Body, Day, Id, Text
from serials.models import Item, Title
from serials.scans import tidy_code
from serials.services import covers, life_cycle, scanning
from serials.services.check_in import receive

router = Router(tags=["Check-in"], auth=Token(Role.CLERK))


class Arrival(Body):
    """An arrival names the piece in hand by `item`, by `code`, or by `title` and `cover`."""

    model_config = {"json_schema_extra": {"examples": [{"item": 1}]}}

    item: Annotated[Id, Strict()] | None = None
    code: Text | None = Field(None, description="An item's barcode, a SICI or a cover barcode.")
    title: Annotated[Id, Strict()] | None = Field(None, description="The title of the `cover`.")
    cover: Text | None = Field(None, description="What it says, such as v.5 no.3 March 2027.")
    subscription: Annotated[Id, Strict()] | None = Field(
        None, description="With `cover`: the copy that the piece is for, where several may be."
    )
    duplicate: covers.Duplicate | None = Field(
        None, description="With `cover`: what the piece is, if its number is here already."
    )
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
    pattern_learned: bool = Field(description="The pattern and the expected items have followed.")
    needs_correction: bool = Field(description="It contradicts a pattern that staff must correct.")


class Refused(Problem):
    titles: list[records.TitleName] = Field([], description="Those that a doubtful code fits.")
    likeliest: records.Item | None = Field(None, description="What the Desk would preselect.")
    subscriptions: list[int] = Field([], description="The copies that a cover may be for.")
    duplicates: list[covers.Duplicate] = Field([], description="What `duplicate` may say.")


@router.post(
    "/check-in",
    response={200: Receipt, 403: Problem, 404: Problem, 409: Refused, **PROBLEMS},
    summary="Check In",
)
def check_in_item(request: ApiRequest, body: Arrival) -> Any:
    """Check an item in, as a check-in clerk. A code or cover must leave no doubt about it."""
    code = tidy_code(body.code or "")
    cover = one_line(body.cover or "")
    if bool(cover) != bool(body.title):
        raise invalid("title" if cover else "cover", _("Give a title and a cover together."))
    if [bool(code), bool(body.item), bool(cover)].count(True) != 1:
        raise invalid("item", _("Give either an item, a code, or a title and a cover."))
    edits = {"barcode": barcode} if (barcode := body.barcode.strip()) else {}
    clerk = scanning.Clerk(request.auth, body.arrived_on, edits)
    if body.item:
        item = get_object_or_404(Item.objects.allowed(clerk.staff), pk=body.item)
        return _receipt(receive(item, on=body.arrived_on, by=clerk.staff.user, edits=edits))
    match _take_cover(body, cover, clerk) if cover else scanning.take_code(code, clerk):
        case scanning.Arrived(receipt):
            return _receipt(receipt)
        case scanning.AboutTheCover(plan):
            return _ask_about(plan)
        case scanning.OutOnRouting(item):
            raise Refusal(_("%(item)s is already checked in, and out on routing.") % {"item": item})
        case scanning.WhichTitle([]):
            raise HttpError(404, _("No item or title matches the code."))
        case scanning.WhichTitle(titles):
            return _doubt(_("Several titles match the code."), titles[: scanning.MOST_TITLES])
        case scanning.WhichItem(title, finding):
            unsure = _("The code does not name one item for sure. Send the item's id.")
            return _doubt(finding.remark or unsure, [title], finding.likeliest)


def _take_cover(body: Arrival, cover: str, clerk: scanning.Clerk) -> scanning.Outcome:
    title = get_object_or_404(Title.objects.defer("source_record"), pk=body.title)
    try:
        return scanning.take_cover(
            title, cover, clerk, copy_id=body.subscription or 0, duplicate=body.duplicate or ""
        )
    except Refusal as refusal:
        if refusal.field in ("cover", "subscription"):
            raise invalid(refusal.field, str(refusal)) from refusal
        raise


def _ask_about(plan: covers.Plan) -> JsonResponse:
    is_duplicate = plan.question == covers.Question.WHAT_IS_IT
    return problem(
        409,
        **Refused(
            detail=plan.sentence if is_duplicate else _("Which copy is it for?"),
            titles=[records.TitleName.model_validate(plan.title)],
            likeliest=None,
            subscriptions=[each.pk for each in plan.copies],
            duplicates=plan.duplicates,
        ).model_dump(),
    )


def _receipt(receipt: life_cycle.Receipt) -> dict[str, Any]:
    item = receipt.item
    return {
        "item": item,
        "check_in_note": item.period.check_in_note if item.period else "",
        "print_label": bool(item.period and item.period.print_label),
        "routed": receipt.routed,
        "held": bool(receipt.held_for),
        "pattern_learned": bool(receipt.revision),
        "needs_correction": receipt.needs_correction,
    }


def _doubt(reason: str, titles: list[Title], likeliest: Item | None = None) -> JsonResponse:
    refused = Refused.model_validate({"detail": reason, "titles": titles, "likeliest": likeliest})
    return problem(409, **refused.model_dump())
