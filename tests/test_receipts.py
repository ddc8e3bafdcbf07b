import re

import pytest
from django.urls import reverse

from library.models import LibrarySettings
from serials.models import Item
from tests.factories import MONTHLY, make_title, open_year, patron, route, subscribe

pytestmark = pytest.mark.usefixtures("db", "today")


def scan(client):
    return client.post(reverse("scan"), {"code": "1234-5679(202703)5:3;1-0"}, follow=True).text


def test_the_receipt_names_the_patron_and_the_remote_store(manager):
    title = make_title(pattern=MONTHLY, issn="1234-5679")
    subscribe(title, patron=patron(name="<i>Ada"), remote_storage="DEP2")
    open_year()
    page = scan(manager)
    assert "Ordered for &lt;i&gt;Ada" in page
    assert "Goes to remote storage DEP2" in page


@pytest.mark.parametrize("by_themselves", [False, True])
def test_a_scan_prints_only_if_the_library_wants_it(manager, by_themselves):
    route(subscribe(make_title(pattern=MONTHLY, issn="1234-5679"), print_label=True), "A")
    item = open_year()[2]
    if by_themselves:
        LibrarySettings.objects.update(print_after_scan=True)
    jobs = re.findall(r'data-print-job="\w+" data-url="(.*?)"', scan(manager))
    assert Item.objects.get(state="arrived") == item
    assert jobs == by_themselves * [
        f"{reverse(name)}?item={item.pk}" for name in ("labels", "slips")
    ]
