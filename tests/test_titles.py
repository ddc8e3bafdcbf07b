import pytest
from django.urls import reverse

from library.access import Staff
from library.models import Role
from serials.models import Item, Title
from serials.services.search import find_titles
from tests.factories import MONTHLY, make_title, make_user, open_year, subscribe

pytestmark = pytest.mark.django_db


@pytest.fixture
def coastal():
    make_title("Delaware Lawns", system_number="77")
    title = make_title(
        "Zeitschrift für Küsten-Forschung, Łódź",
        MONTHLY,
        issn="1234-5679",
        system_number="000000101",
        other_titles="中国政协\nЖурнал",
    )
    subscribe(title, at="LAW", order_number="PO-102/7", call_number="Zs Kü 12")
    item = open_year()[0]
    item.barcode = "ab-0001"
    item.save()
    return title


@pytest.mark.parametrize(
    "query",
    [
        "KUSTEN zeitschr",
        "küstenforschung",
        "kuesten",
        "Ku\u0308sten–Forschung",
        "forschung lodz",
        "政协",
        "журнал",
        "12345679",
        "ISSN 1234‐5679",
        "po 102/7",
        "101",
        "000000101",
        "zs ku 12",
        "AB0001",
    ],
)
def test_the_serial_bar_finds_a_title_however_it_is_typed(coastal, query):
    assert list(find_titles(query, Staff(make_user(Role.VIEWER)))) == [coastal]


@pytest.mark.parametrize("query", ["%", "_", "\x00", "'; --", "zeitschrift lawns", "9" * 400])
def test_the_serial_bar_takes_odd_text_as_text(coastal, query):
    assert list(find_titles(query, Staff(make_user(Role.VIEWER)))) == []


def test_numbers_of_another_sublibrary_are_not_searched(coastal):
    staff = Staff(make_user(Role.VIEWER, "MAIN"))
    assert Item.objects.filter(barcode="ab-0001").exists()
    assert [list(find_titles(query, staff)) for query in ("ab-0001", "PO-102/7")] == [[], []]


def test_one_match_opens_and_several_are_listed(manager):
    first, _second = make_title("Harbour Review"), make_title("Harbour News")
    assert manager.get(reverse("titles"), {"q": "harbour rev"}).url == first.get_absolute_url()
    rows = manager.get(reverse("titles"), {"q": "harbour"}).context["rows"]
    assert [row["title"] for row in rows] == ["Harbour News", "Harbour Review"]


def test_browsing_ignores_the_articles_of_the_titles_language(manager):
    make_title("The Echo")
    make_title("Die Eiche", language="ger")
    make_title("L'Écluse", language="fre")
    make_title("Die Casting Engineer")
    make_title("Ye Elder", nonfiling_characters=3)
    rows = manager.get(reverse("titles"), {"letter": "E"}).context["rows"]
    assert [row["title"] for row in rows] == ["The Echo", "L'Écluse", "Die Eiche", "Ye Elder"]


@pytest.mark.parametrize("typed", ["issn 0317 8471", "03178471", "0317–8471"])
def test_an_issn_is_stored_in_its_standard_form(manager, typed):
    manager.post(reverse("add_title"), {"title": "New", "issn": typed, "language": "eng"})
    assert Title.objects.get().issn == "0317-8471"


@pytest.mark.parametrize("typed", ["0317-8472", "0000-0000", "123"])
def test_a_bad_issn_is_refused_and_the_form_keeps_its_text(manager, typed):
    response = manager.post(reverse("add_title"), {"title": "Kept <b>", "issn": typed})
    assert "issn" in response.context["form"].errors
    assert "Kept &lt;b&gt;" in response.text
    assert not Title.objects.exists()


def test_an_edit_of_a_changed_record_warns_once(manager):
    title = make_title("First")
    url = reverse("edit_title", args=[title.pk])
    seen = manager.get(url).context["form"]["seen"].value()
    Title.objects.update(publisher="Theirs")

    form = manager.post(url, {"title": "Mine", "seen": seen}).context["form"]
    assert "Someone else" in form.non_field_errors()[0]
    assert Title.objects.get().title == "First"

    manager.post(url, {"title": "Mine", "seen": form["seen"].value()})
    assert Title.objects.get().title == "Mine"


def test_a_new_title_passes_over_an_imported_system_number(manager):
    imported = make_title(system_source="Serialdesk")
    Title.objects.update(system_number=f"SD{imported.pk + 1}")
    manager.post(reverse("add_title"), {"title": "New"})
    assert Title.objects.get(title="New").system_number == f"SD{imported.pk + 2}"


def test_only_a_title_that_nothing_hangs_on_is_deleted(manager):
    held, mistake = make_title("Held", MONTHLY), make_title("Mistake", MONTHLY)
    subscribe(held)
    for title in (held, mistake):
        manager.post(reverse("delete_title", args=[title.pk]))
    assert list(Title.objects.all()) == [held]


def test_numbers_in_titles_file_as_numbers():
    for part in (10, 2, 1):
        make_title(f"Code, part {part}")
    assert [title.title[11:] for title in Title.objects.all()] == ["1", "2", "10"]
