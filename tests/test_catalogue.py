from urllib.parse import parse_qs, urlsplit
from xml.sax.saxutils import escape

import pytest
from django.urls import reverse

from library.models import LibrarySettings, Role
from serials.exchange import sru
from serials.services import catalogue
from tests.factories import form_data, make_title
from tests.importing.marc import BOOK, FIXED, holdings, serial, xml
from tests.sru_servers import (
    ISSN,
    ONLINE,
    PRINTED,
    ScriptedCatalogue,
    response,
    use_catalogue,
    zebra,
)


@pytest.fixture(scope="module")
def real(tmp_path_factory):
    other = serial("022 __ $a 1234-5679", number="7")
    with zebra(tmp_path_factory.mktemp("zebra"), ONLINE, other, PRINTED) as address:
        yield address


@pytest.fixture
def scripted():
    with ScriptedCatalogue() as server:
        yield server


def look_up(address, issn=ISSN, index="bath.issn", schema="marcxml"):
    return catalogue.look_up(sru.Server(address, index, schema), issn)


def line(client, issn=ISSN):
    return " ".join(client.get(reverse("new_title"), {"look_up": issn}).text.split())


def test_a_real_server_gives_the_print_edition_first(real):
    printed, online = look_up(real)
    assert printed.details.title == "Der Küsten-Bote"
    assert printed.details.publisher == "Möwen-Verlag"
    assert printed.details.language == "ger"
    assert printed.details.frequency == "Monatlich"
    assert printed.details.other_titles == "KB"
    assert not online.is_print


def test_a_real_server_has_no_hit(real):
    assert look_up(real, "0317-8471") == []


@pytest.mark.parametrize(
    "setting,said",
    [({"index": "bath.nothing"}, "Unsupported index"), ({"schema": "mods"}, "schema")],
)
def test_a_real_servers_diagnostic_is_passed_on(real, setting, said):
    with pytest.raises(sru.CatalogueError, match=f"It says: .*{said}"):
        look_up(real, **setting)


@pytest.mark.parametrize(
    "preset,start,query,schema",
    [
        ("zdb", "https://services.dnb.de/sru/zdb?", "iss=1234-5679", "MARC21-xml"),
        ("loc", "http://lx2.loc.gov:210/LCDB?", "bath.issn=1234-5679", "marcxml"),
    ],
)
def test_the_address_that_a_preset_builds(preset, start, query, schema):
    url = sru.query_url(catalogue.PRESETS[preset], "12345679")
    assert url.startswith(start)
    assert parse_qs(urlsplit(url).query) == {
        "version": ["1.1"],
        "operation": ["searchRetrieve"],
        "query": [query],
        "recordSchema": [schema],
        "maximumRecords": ["10"],
    }


def test_the_parameters_of_an_address_are_kept(scripted):
    look_up(f"{scripted.address}/bücher?token=a%26b&version=1.2&operation=explain")
    asked = parse_qs(urlsplit(scripted.asked[0]).query)
    assert asked["token"] == ["a&b"]
    assert asked["version"] == ["1.2"]
    assert asked["operation"] == ["searchRetrieve"]


@pytest.mark.parametrize("issn", ["1234-5678", "or title=1234-5679", ""])
def test_only_a_valid_issn_is_sent(scripted, manager, issn):
    with pytest.raises(ValueError, match="not a valid ISSN"):
        look_up(scripted.address, issn)
    use_catalogue(scripted.address)
    line(manager, issn)
    assert scripted.asked == []


def test_a_file_is_never_read(tmp_path):
    (tmp_path / "answer.xml").write_bytes(response(PRINTED))
    with pytest.raises(sru.CatalogueError, match="must begin with http"):
        look_up((tmp_path / "answer.xml").as_uri())


def test_a_redirect_is_not_followed(scripted):
    scripted.status = 302
    with pytest.raises(sru.CatalogueError, match="It has moved"):
        look_up(scripted.address)
    assert len(scripted.asked) == 1


@pytest.mark.parametrize("trickles", [False, True])
def test_a_slow_catalogue_is_given_up(scripted, monkeypatch, trickles):
    monkeypatch.setattr(sru, "MOST_SECONDS", 0.1)
    scripted.trickles = trickles
    if not trickles:
        scripted.ready.clear()
    with pytest.raises(sru.CatalogueError, match="in time"):
        look_up(scripted.address)


def test_a_catalogue_that_is_down():
    with ScriptedCatalogue() as stopped:
        pass
    with pytest.raises(sru.CatalogueError, match="could not be reached"):
        look_up(stopped.address)


ANSWERS = {
    "too long": b" " * (sru.MOST_BYTES + 1),
    "empty": b"",
    "a page": b"<html><body>Log in</body></html>",
    "cut short": response(PRINTED)[:-30],
    "entities": b'<!DOCTYPE a [<!ENTITY b "c">]>' + response(PRINTED),
    "deep": response(0, packed=lambda _: "<a>" * 5000 + "</a>" * 5000),
    "other schema": response(0, packed=lambda _: "<dc><title>Bote</title></dc>"),
}


@pytest.mark.parametrize("kind", ANSWERS)
def test_an_unusable_answer_gives_one_line(scripted, manager, kind):
    use_catalogue(scripted.address)
    scripted.body = ANSWERS[kind]
    said = {"too long": "is too long", "other schema": "are not MARCXML"}.get(kind, "is not SRU")
    assert f"{said}. Type the title." in line(manager)


def test_a_server_error_and_no_hit_give_one_line(scripted, manager):
    use_catalogue(scripted.address)
    scripted.body = response()
    assert f"It has no {ISSN}. Type the title." in line(manager)
    scripted.status = 503
    assert "HTTP status 503. Type the title." in line(manager)


def test_records_packed_as_strings_are_read(scripted):
    scripted.body = response(PRINTED, packed=lambda record: escape(xml(record)))
    assert look_up(scripted.address)[0].details.title == "Der Küsten-Bote"


def test_the_current_print_serial_comes_first_and_holdings_are_left_out(scripted):
    own = f"022 __ $a {ISSN}"
    scripted.body = response(
        serial(title="Book", leader=BOOK),
        serial(own, "007 cr", title="Online"),
        holdings("852 __ $a X"),
        serial("022 __ $a 1234-5679", title="Linked"),
        serial(own, f"008 {FIXED[:6]}d{FIXED[7:]}", title="Ceased"),
        serial(own, title="Current"),
        serial(own, title="Current"),
    )
    titles = [hit.details.title for hit in look_up(scripted.address)]
    assert titles == ["Current", "Ceased", "Linked", "Online", "Book"]


def test_a_catalogues_text_stays_text(scripted, manager):
    use_catalogue(scripted.address)
    scripted.body = response(serial(title="</script><b>Bote"))
    assert "<b>" not in line(manager)


def test_nothing_is_asked_until_a_catalogue_is_picked(scripted, manager):
    LibrarySettings.objects.update(sru_address=scripted.address)
    assert line(manager) == ""
    assert scripted.asked == []


def test_an_issn_that_a_title_has_is_not_looked_up(scripted, manager):
    use_catalogue(scripted.address)
    assert f"?title={make_title(issn=ISSN).pk}" in line(manager)
    assert scripted.asked == []


@pytest.mark.parametrize(
    "changes,wrong",
    [
        ({}, []),
        ({"sru_address": ""}, ["sru_address"]),
        ({"sru_address": "ftp://catalogue.example/sru"}, ["sru_address"]),
        ({"sru_issn_index": "issn=1 or x"}, ["sru_issn_index"]),
    ],
)
def test_an_administrator_sets_the_librarys_own_catalogue(log_in, changes, wrong):
    client = log_in(Role.ADMINISTRATOR)
    url = reverse("admin:library_librarysettings_change", args=[1])
    own = {"catalogue": "own", "sru_address": "https://catalogue.example/sru"} | changes
    answer = client.post(url, form_data(client.get(url).context["adminform"].form, **own))
    assert (list(answer.context["adminform"].form.errors) if answer.context else []) == wrong
    assert LibrarySettings.current().catalogue == ("" if wrong else "own")
