import zipfile
from contextlib import suppress
from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from library.models import Patron
from serials.exchange.errors import UnreadableFile
from serials.exchange.sources import Source
from serials.exchange.spreadsheets import cells, workbook_limits
from serials.exchange.spreadsheets.code_pages import certain_page
from serials.exchange.spreadsheets.dates import DateOrder, find_order, read_date
from serials.exchange.spreadsheets.delimited import read_delimited, split
from serials.exchange.spreadsheets.kinds import KINDS, fold, recognise
from serials.exchange.spreadsheets.workbooks import read_workbook
from serials.models import Period, RoutingMember, Title
from serials.services.importing import import_files

CLEAN = (
    "Title,ISSN,Vendor,From\nKüstenpost,0012-3455,Nord,2027-01-31\nTide Notes,,Nord,2027-02-01\n"
)
READ = [("Küstenpost", "0012-3455", date(2027, 1, 31)), ("Tide Notes", "", date(2027, 2, 1))]


def periods():
    fields = ("subscription__title__title", "subscription__title__issn", "starts_on")
    return list(Period.objects.values_list(*fields))


@pytest.mark.parametrize(
    "content",
    [
        *(CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252", "cp850")),
        CLEAN.replace(",", ";").replace("\n", "\r"),
        CLEAN.replace(",", "\t").replace("\n", "\r\n"),
        "sep=;\n" + CLEAN.replace(",", ";"),
        "Our journals, 2027\n\n" + CLEAN + ",,,\nTITLE,issn,Vendor,From\nTotal,,2,\n",
        CLEAN.replace(",", " ,, ").replace("Tide Notes", ' "Tide Notes"'),
        CLEAN.replace("Title,ISSN,Vendor,From", "ZEITSCHRIFT,ISSN (print),lieferant,Beginn"),
        CLEAN.replace("0012-3455", "123455.0").replace("2027-01-31", "46418"),
        CLEAN.replace("2027-01-31", "1/31/27").replace("2027-02-01", "2/1/27"),
    ],
    ids=range(13),
)
def test_files_as_people_save_them_read_the_same(load, content):
    assert load(list=content).rejected == []
    assert periods() == READ


@pytest.mark.parametrize(
    "text",
    [
        "2027-03-04",
        "2027/3/4",
        "20270304",
        "4.3.2027",
        "04.03.27",
        "4 March 2027",
        "Mar 4th, 2027",
        "4. März 2027",
        "04-Mar-27",
        "2027-03-04T10:00:00Z",
        "46450",
        "46450.5",
        "Thursday, March 4, 2027",
        "4/3/2027 0:00",
    ],
)
def test_spellings_of_a_date(text):
    assert read_date(text, DateOrder("dmy")) == date(2027, 3, 4)


@pytest.mark.parametrize("text", ["31/02/2027", "Jan-27", "12", "soon", "0001-01-01", "2027-00"])
def test_what_is_no_date(text):
    with pytest.raises(ValueError, match="Give a date"):
        read_date(text, DateOrder("dmy"))


def test_a_year_or_month_alone_spans_it():
    assert read_date("2027", DateOrder(), last=True) == date(2027, 12, 31)
    assert read_date("Feb 2028", DateOrder(), last=True) == date(2028, 2, 29)


def test_dates_that_contradict_each_other_settle_nothing():
    order = find_order([(2, "13/01/2027"), (3, "01/13/2027"), (4, "01/02/2027")])
    assert (order.slashed, order.ambiguous, order.line) == ("", "01/02/2027", 4)


def test_ambiguous_dates_are_asked_about(load):
    sheet = "Title,From\nTide Notes,2027-01-01\nReef Letter,01/02/2027\n"
    report = load(list=sheet)
    assert [each.position for each in report.rejected] == [2, 3]
    assert all(part in report.rejected[0].reason for part in ("line 3", "01/02", "--date-order"))
    load({"*": {"date_order": "mdy"}}, list=sheet)
    assert periods()[1][2] == date(2027, 1, 2)


@pytest.mark.parametrize(
    ("text", "page"),
    [
        ("Müller Straße", "cp1252"),
        ("Société Bibliothèque Søren España São città “Gold” £5 l’été", "cp1252"),
        ("Časopis lékařů českých Dvořák Přírodní vědy", "cp1250"),
        ("Przegląd Łódź książki Wałęsa", "cp1250"),
        ("Вестник истории Наука и жизнь", "cp1251"),
        ("Ελληνικά γράμματα Επιθεώρηση", "cp1253"),
        ("Işık Dağları Araştırmaları", "cp1254"),
    ],
)
def test_code_pages(text, page):
    assert certain_page(text.encode(page).split()) == page


def test_an_uncertain_code_page_is_asked_about(load):
    sheet = "Name,Room\nPřibyl,1\n".encode("cp1250")
    assert "--encoding" in load(staff=sheet).rejected[0].reason
    report = load({"*": {"encoding": "windows-1250"}}, staff=sheet)
    assert Patron.objects.get().name == "Přibyl"
    assert "Windows-1250" in report.notes[0]


def test_bad_rows_cost_only_themselves(load):
    rows = [
        b'"Open quote,1',
        b"Ada,1.23E+11",
        b"Ben,Smith,3",
        b"\xff\xc3,4",
        b"N" * 201 + b",5",
        b"#REF!,6",
        b'"Zo\xc3\xab, Ann\x00",1234.0',
    ]
    report = load(patrons=b"\xef\xbb\xbfName,ID\n" + b"\n".join(rows))
    assert [each.position for each in report.rejected] == [2, 3, 4, 5, 6, 7]
    assert report.rejected[1].reason.startswith("ID “1.23E+11”: The spreadsheet has rounded")
    assert report.rejected[1].row == "Ada,1.23E+11"
    assert list(Patron.objects.values_list("name", "code")) == [("Zoë, Ann", "1234")]


@pytest.mark.parametrize("content", [b"Just a letter.\nYours,\nAda\n", bytes(range(256)) * 9])
def test_what_is_no_table_is_left_to_others(load, content):
    assert load(other=content).sheets == []


@pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)
def test_every_header_names_its_own_column(kind):
    headers = [column.header for column in kind.columns]
    assert recognise(headers) == (kind, len(headers))
    assert kind.match(headers) == list(kind.by_name)
    owners = {}
    for column in kind.columns:
        for spelling in filter(None, [column.header, *column.synonyms.split(",")]):
            assert owners.setdefault(fold(spelling), column) == column


def test_every_sheet_of_a_workbook(workbook):
    path = workbook(
        lambda book: book["Umlauf"].merge_cells("A2:A3"),
        Umlauf=[["Titel", "Benutzernummer"], ["Küstenpost", 7], [None, 8], ["Absent", 7]],
        Abos=[
            ["Bestand"],
            [],
            [None, "Titel", "ISSN", "von"],
            [None, "Küstenpost", 123455, date(2027, 1, 31)],
            [None, "Tide Notes", None, 46419],
        ],
        Leser=[["ID", "Name"], ["007", "Ada"], [8, "Ben"]],
        About=[["Kept by the library"]],
        Empty=[],
    )
    report = import_files([path])
    assert periods() == READ
    assert [each.patron.code for each in RoutingMember.objects.all()] == ["007", "8"]
    assert [(each.position, each.reason[:14]) for each in report.rejected] == [
        (4, "[Umlauf] Titel")
    ]


def test_a_far_cell_is_refused_before_loading(workbook):
    path = workbook(lambda book: book["A"].cell(1_000_000, 16_000, "x"), A=[["Title"], ["Tide"]])
    assert "too large" in import_files([path]).rejected[0].reason
    assert not Title.objects.exists()


def test_a_workbook_may_expand_only_so_far(workbook, monkeypatch):
    monkeypatch.setattr(workbook_limits, "LARGEST_WORKBOOK", 1000)
    assert "unpacks to" in import_files([workbook(A=[["Title"], ["Tide"]])]).rejected[0].reason


def test_a_changed_workbook_gives_tables_or_a_clear_error(workbook, tmp_path):
    with zipfile.ZipFile(workbook(A=[["Title", "From"], ["Tide", date(2027, 1, 1)]])) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}

    @settings(max_examples=40)
    @given(st.integers(0, 900), st.sampled_from([b"", b"9", b"<", b"-", b"99999999999", b"Z"]))
    def check(place, inserted):
        sheet = members["xl/worksheets/sheet1.xml"]
        changed = {"xl/worksheets/sheet1.xml": sheet[:place] + inserted + sheet[place + 1 :]}
        with zipfile.ZipFile(tmp_path / "changed", "w") as archive:
            for name, content in (members | changed).items():
                archive.writestr(name, content)
        with suppress(UnreadableFile):
            assert read_workbook(Source("a", tmp_path / "changed"), lambda: tmp_path / "rows")

    check()


@settings(max_examples=60)
@given(
    st.lists(st.sampled_from([*b'Title ISSN , ; " \xff\xfe \xe4 \0 sep='.split(), b"\n", b"\r"]))
)
def test_any_bytes_give_lines_or_a_clear_error(tmp_path_factory, pieces):
    path = tmp_path_factory.getbasetemp() / "any.csv"
    path.write_bytes(b"".join(pieces))
    with suppress(UnreadableFile):
        if table := read_delimited(Source("any", path)):
            assert all("\0" not in "".join(line.cells) for line in table.lines(False))


@given(st.text("0123456789./-, :TE+Janmrz²٣", max_size=14))
def test_any_cell_gives_a_value_or_a_mend(text):
    for read in (cells.issn, cells.flag, cells.identifier, lambda it: read_date(it, DateOrder())):
        try:
            read(text)
        except ValueError as error:
            assert str(error).endswith(".")


@pytest.mark.parametrize("code", ["2,000,123", "2\xa0000\xa0123", "２０００１２３", "'2000123"])
def test_an_id_that_was_formatted_as_a_number(load, code):
    load(patrons=f"ID;Name\n{code};Ada\xa0Reed\n")
    assert list(Patron.objects.values_list("code", "name")) == [("2000123", "Ada Reed")]


def test_quotation_marks_that_people_type_are_kept():
    assert next(split(['"Tide" notes,"a, b" ,c\n'], ",")).cells == ['"Tide" notes', "a, b", "c"]
