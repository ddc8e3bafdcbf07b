from datetime import date

from django.urls import reverse

from library.models import Role
from serials.services.renewals import renew
from tests.factories import make_title, patron, subscribe


def test_a_patrons_page_lists_each_of_their_copies_once(log_in):
    renewed = subscribe(make_title("Anchors"), patron=patron(), ends_on=date(2027, 12, 31))
    renew({renewed.periods.get(): None}, 12)
    subscribe(make_title("Buoys"), patron=patron(), direct_delivery=True)
    subscribe(make_title("Cargo"), patron=patron(), at="LAW")
    subscribe(make_title("Docks"), patron=patron("P2"))
    page = log_in(Role.VIEWER, "MAIN").get(reverse("patron", args=[patron().pk])).text
    assert [page.count(name) for name in ("Anchors", "Buoys", "Cargo", "Docks")] == [1, 1, 0, 0]
    assert "31 Dec 2028" in page
    assert "Directly to Reader P1" in page
