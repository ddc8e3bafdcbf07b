from datetime import timedelta

from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone

from circulation.models import Loan
from serials.models import Item
from serials.services.check_in import check_in
from tests.factories import MONTHLY, make_title, open_year, patron, subscribe


def test_every_list_marks_extra_copies_without_another_query(manager):
    title = make_title(pattern=MONTHLY)
    subscribe(title, keep_months=1)
    items = open_year()
    check_in(items[0])
    past = timezone.now() - timedelta(2)
    Loan.objects.create(item=check_in(items[2]), patron=patron(), lent_at=past, due_at=past)
    urls = [
        *(reverse(name, args=[title.pk]) for name in ("check_in", "card", "groups")),
        *map(reverse, ("desk", "claims", "claim_report", "discard_list", "overdue")),
    ]

    def visit(url):
        with CaptureQueriesContext(connection) as queries:
            return "extra copy</span>" in manager.get(url).text.lower(), len(queries)

    before = {url: visit(url) for url in urls}
    Item.objects.update(extra_copy=True)
    assert [url for url in urls if before[url][0]] == []
    assert {url: visit(url) for url in urls} == {url: (True, before[url][1]) for url in urls}
