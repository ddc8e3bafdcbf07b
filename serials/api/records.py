"""These schemas define the records that the API returns. They leave patrons out."""

from datetime import date
from decimal import Decimal

from ninja import Field, Schema

from serials import models


class Coded(Schema):
    code: str
    name: str


class TitleName(Schema):
    id: int
    title: str
    issn: str


class Title(TitleName):
    other_titles: list[str]
    language: str = Field(description="A MARC language code.")
    publisher: str
    frequency: str
    call_number: str
    system_number: str

    @staticmethod
    def resolve_other_titles(title: models.Title) -> list[str]:
        return title.other_titles.splitlines()


class Shelved(Schema):
    sublibrary: Coded | None
    collection: Coded | None
    call_number: str


class Period(Shelved):
    id: int
    starts_on: date
    ends_on: date | None
    cancelled: bool = Field(description="It will not be renewed.")
    vendor: Coded | None
    order_number: str
    vendor_order_number: str
    price: Decimal | None
    price_for: str = Field(description="`year` or `period`; empty if there is no price.")
    price_from: date | None = Field(
        description="With `price_until`, the days that a price for the period was agreed for, "
        "where these are not the period's own."
    )
    price_until: date | None
    currency: str = Field(description="Empty for the library's own.")
    claiming: str = Field(description="Y (yes), N (no) or I (irregular).")
    first_claim_days: int
    second_claim_days: int
    third_claim_days: int
    later_claim_days: int
    direct_delivery: bool
    note: str
    check_in_note: str

    @staticmethod
    def resolve_price_for(period: models.Period) -> str:
        return period.price_basis


class Subscription(Schema):
    id: int
    title: TitleName
    copy_number: int
    periods: list[Period]


class Issue(Schema):
    id: int
    description: str
    unit: str = Field(description="853 (main run), 854 (supplement) or 855 (index).")
    values: dict[str, str] = Field(description="Numbering and chronology by MARC 863 subfield.")
    is_volume: bool = Field(description="A bound volume, to which its parts point.")


class Item(Shelved):
    id: int
    title: TitleName
    issue: Issue
    subscription_id: int | None
    state: models.Item.State
    status: str = Field(description="The state, or late, claimed or bound, as staff see it.")
    issue_date: date
    expected_on: date | None
    arrived_on: date | None
    claim_count: int
    barcode: str
    bound_in_id: int | None
    note: str


class Claim(Schema):
    id: int
    item: Item
    number: int
    vendor: Coded | None
    claimed_on: date | None = Field(description="Null while the letter is in the outbox.")
    text: str
    reply: str
    replied_on: date | None
    new_expected_on: date | None
