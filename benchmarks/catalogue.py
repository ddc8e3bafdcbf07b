"""Creates the invented library's titles, subscriptions and readers through the models."""

from dataclasses import dataclass, field
from datetime import date, timedelta
from itertools import cycle
from random import Random

from django.contrib.auth.models import User

from benchmarks import names
from benchmarks.rhythms import RHYTHMS, VARIANTS, Publication, publication
from circulation.models import Calendar
from circulation.models.calendars import WEEKDAYS
from library.models import Collection, ItemStatus, Patron, Role, StaffProfile, Sublibrary
from serials.models import (
    Pattern,
    Period,
    RoutingList,
    RoutingMember,
    Schedule,
    StartingPoint,
    Subscription,
    Title,
    Vendor,
)

MANAGER, BRANCH_MANAGER = "manager", "branch"
_COPIES = [1] * 17 + [2, 2, 3]
_SUBLIBRARY_SHARES = {"MAIN": 45, "LAW": 15, "MED": 15, "SCI": 10, "ART": 10, "MUS": 5}
_VENDORS, _PATRONS, _SHARE_ROUTED = 60, 2000, 0.2


@dataclass
class Copy:
    period: Period
    routing_list: RoutingList | None = None
    members: list[RoutingMember] = field(default_factory=list)


@dataclass
class Serial:
    title: Title
    publication: Publication
    copies: list[Copy]
    pattern: Pattern | None = None


def add_catalogue(subscriptions: int, today: date) -> list[Serial]:
    random = Random(853)
    serials = _add_titles(subscriptions, today, random)
    _add_prediction(serials)
    _add_subscriptions(serials, today, random)
    _add_routing([copy for serial in serials for copy in serial.copies], random)
    for name in (MANAGER, BRANCH_MANAGER):
        user = User.objects.create_user(name)
        profile = StaffProfile.objects.create(user=user, role=Role.MANAGER)
    profile.sublibraries.set(Sublibrary.objects.filter(code__in=["LAW", "MED"]))
    return serials


def _add_titles(subscriptions: int, today: date, random: Random) -> list[Serial]:
    # Dealt out in turn, not drawn, so that the number of items comes out as planned.
    hundred = [rhythm for rhythm in RHYTHMS for _ in range(rhythm.titles_in_a_hundred)]
    random.shuffle(hundred)
    rhythms = cycle(hundred)
    serials: list[Serial] = []
    while subscriptions:
        number, rhythm = len(serials) + 1, next(rhythms)
        copies = min(_COPIES[(number + number // 100) % len(_COPIES)], subscriptions)
        subscriptions -= copies
        title = Title(
            title=names.title(random),
            other_titles=names.title(random) if number % 4 == 0 else "",
            issn=names.issn_for(number),
            publisher=f"{names.place(random)} Press",
            frequency=rhythm.name,
            system_number=f"{number:09}",
            add_on=Title.AddOn.NUMBER,
            source_record="[]".ljust(1500),
        )
        published = publication(rhythm, random.randrange(VARIANTS), today)
        serials.append(Serial(title, published, [Copy(Period()) for _ in range(copies)]))
    Title.objects.bulk_create(serial.title for serial in serials)
    return serials


def _add_prediction(serials: list[Serial]) -> None:
    schedules, starts = [], []
    for serial in serials:
        title, published = serial.title, serial.publication
        if published.rhythm.issues_a_year == 4 and title.pk % 2:
            schedule = Schedule(
                title=title,
                year=str(published.next_day.year),
                volume=str(published.next_volume),
                first_date=published.next_day,
                issue_every=3,
                issues_per_volume=4,
                issues_per_cycle=4,
            )
            schedules.append(schedule)
        else:
            serial.pattern = Pattern(title=title, text=published.rhythm.pattern)
            starts.append(StartingPoint(pattern=serial.pattern, text=published.next_start))
    Schedule.objects.bulk_create(schedules)
    Pattern.objects.bulk_create(start.pattern for start in starts)
    StartingPoint.objects.bulk_create(starts)


def _add_sublibraries() -> list[Sublibrary]:
    for code in _SUBLIBRARY_SHARES:
        made, _new = Sublibrary.objects.get_or_create(code=code, defaults={"name": code.title()})
        hours = dict.fromkeys(WEEKDAYS[:5], "09:00-18:00")
        Calendar.objects.update_or_create(sublibrary=made, defaults={"country": "DE", **hours})
    return [Sublibrary.objects.get(code=code) for code in _SUBLIBRARY_SHARES]


def _add_subscriptions(serials: list[Serial], today: date, random: Random) -> None:
    sublibraries, shares = _add_sublibraries(), list(_SUBLIBRARY_SHARES.values())
    vendors = Vendor.objects.bulk_create(
        Vendor(
            code=f"V{number}",
            name=f"{names.place(random)} Subscriptions",
            claim_deadline_days=None if number % 2 else 120,
        )
        for number in range(_VENDORS)
    )
    vendor_shares = [1 / rank for rank in range(1, _VENDORS + 1)]
    collection, status = Collection.objects.get(code="PER"), ItemStatus.objects.get(code="01")
    for serial in serials:
        for number, copy in enumerate(serial.copies, 1):
            has_end = random.random() < 0.1
            copy.period = Period(
                subscription=Subscription(title=serial.title, copy_number=number),
                sublibrary=random.choices(sublibraries, shares)[0],
                collection=collection,
                item_status=status,
                vendor=random.choices(vendors, vendor_shares)[0],
                starts_on=serial.publication.volumes[0][0].day,
                ends_on=today + timedelta(random.randrange(730)) if has_end else None,
                call_number=f"Per {serial.title.pk}",
                order_number=f"PO-{serial.title.pk}-{number}",
                first_claim_days=random.choice([14, 21, 30]),
                check_in_note="Take out the loose map." if random.random() < 0.05 else "",
            )
    periods = [copy.period for serial in serials for copy in serial.copies]
    Subscription.objects.bulk_create(period.subscription for period in periods)
    Period.objects.bulk_create(periods)


def _add_routing(copies: list[Copy], random: Random) -> None:
    patrons = Patron.objects.bulk_create(
        Patron(code=f"P{number}", name=f"{names.place(random)}, {names.place(random)}")
        for number in range(_PATRONS)
    )
    for copy in copies:
        subscription = copy.period.subscription
        if subscription.copy_number == 1 and random.random() < _SHARE_ROUTED:
            readers = random.sample(patrons, random.randint(2, 6))
            copy.routing_list = RoutingList(
                subscription=subscription,
                sequence=1,
                position=1,
                leader=readers[0],
                lends=True,
                days_per_member=3,
            )
            copy.members = [
                RoutingMember(routing_list=copy.routing_list, title=subscription.title, patron=each)
                for each in readers
            ]
    RoutingList.objects.bulk_create(copy.routing_list for copy in copies if copy.routing_list)
    RoutingMember.objects.bulk_create(member for copy in copies for member in copy.members)
