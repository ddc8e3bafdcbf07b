"""Plans varied staff requests that mean the same with the full history and with a tenth of it."""

from collections.abc import Callable
from datetime import timedelta
from random import Random
from typing import NamedTuple

from django.db.models import Count
from django.urls import reverse
from django.utils import timezone
from stdnum import ean

from benchmarks.catalogue import BRANCH_MANAGER, MANAGER
from library.web import url_with
from serials.models import Item, Period, Title


class Visit(NamedTuple):
    url: str
    user: str = MANAGER
    post: dict[str, str] | None = None


def _user(turn: int) -> str:
    return MANAGER if turn % 4 else BRANCH_MANAGER


def scans(count: int, random: Random) -> list[Visit]:
    """Plan scans of the next issue of titles with one routed copy, by EAN and by SICI in turn."""
    today = timezone.localdate()
    single = Title.objects.alias(copies=Count("subscriptions")).filter(copies=1)
    items = Item.objects.expected().filter(
        title__in=single,
        subscription__routing_lists__lends=True,
        issue_date__range=(today - timedelta(14), today + timedelta(60)),
    )
    latest_first = items.select_related("title", "issue").order_by("-issue_date", "title")
    earliest = list({item.title_id: item for item in latest_first}.values())
    chosen = random.sample(earliest, min(count, len(earliest)))
    return [
        Visit(reverse("scan"), post={"code": (_ean if turn % 2 else _sici)(item)})
        for turn, item in enumerate(chosen)
    ]


def _ean(item: Item) -> str:
    digits = f"977{item.title.issn.replace('-', '')[:7]}00"
    return f"{digits}{ean.calc_check_digit(digits)}{int(item.issue.values['b']):02}"


def _sici(item: Item) -> str:
    values = item.issue.values
    return f"{item.title.issn}({values['i']}){values['a']}:{values['b']}<>1.0.TX;1-A"


def searches(count: int, random: Random) -> list[Visit]:
    kinds: list[Callable[[Period, list[str]], str]] = [
        lambda period, words: " ".join(words),
        lambda period, words: random.choice(words),
        lambda period, words: random.choice(words),
        lambda period, words: " ".join(word[:4] for word in words[-2:]),
        lambda period, words: max(words, key=len)[2:],
        lambda period, words: f"{words[-1]} nowhere",
        lambda period, words: period.subscription.title.issn,
        lambda period, words: period.order_number,
        lambda period, words: period.call_number,
    ]
    periods = list(Period.objects.select_related("subscription__title").order_by("pk"))
    queries = [
        kinds[turn % len(kinds)](period, period.subscription.title.title.split())
        for turn, period in enumerate(random.choices(periods, k=count))
    ]
    return [Visit(url_with("titles", q=query), _user(turn)) for turn, query in enumerate(queries)]


def check_in_lists(count: int, random: Random) -> list[Visit]:
    titles = list(Title.objects.order_by("pk").values_list("pk", flat=True))
    return [Visit(reverse("check_in", args=[pk])) for pk in random.choices(titles, k=count)]


def workbenches(count: int, random: Random) -> list[Visit]:
    places = list(Period.objects.order_by("pk").values_list("vendor", "sublibrary"))
    visits = []
    for turn, (vendor, sublibrary) in enumerate(random.choices(places, k=count)):
        queries: list[dict[str, object]] = [
            {},
            {},
            {"page": random.randint(2, 10)},
            {"vendor": vendor},
            {"sublibrary": sublibrary},
            {"show": "late"},
            {"show": "skipped"},
        ]
        query = queries[turn % len(queries)]
        user = MANAGER if "sublibrary" in query else _user(turn)
        visits.append(Visit(url_with("claims", **query), user))
    return visits


def desks(count: int, random: Random) -> list[Visit]:
    return [Visit(reverse("desk"), _user(turn)) for turn in range(count)]
