import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from serials.exchange.aleph import delimited, fixed
from serials.exchange.aleph.layouts import LAYOUTS, RULE
from serials.exchange.aleph.lines import Line
from serials.exchange.aleph.rows import Row
from serials.exchange.aleph.tables import table_file
from serials.exchange.errors import DamagedRecord
from serials.exchange.reading import Damaged
from serials.exchange.sources import Source
from tests.aleph.files import SAMPLE

Z16 = (SAMPLE / "z16.seqaa").read_text(encoding="utf-8")


@pytest.fixture
def read(tmp_path):
    def rows(content, name="z16.seqaa", code_page=None):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        file = table_file(Source(name, path), code_page)
        return file and [
            each.reason if isinstance(each, Damaged) else {n: each.text(n) for n in each.cells}
            for each in file.rows()
        ]

    return rows


def by_characters(table, cells):
    return "".join(
        cells.get(each.name, "").rjust(each.width, "0")
        if each.numeric
        else cells.get(each.name, "").ljust(each.width)
        for each in LAYOUTS[table]
    )


def test_record_lengths_are_the_published_ones():
    lengths = {table: layout[-1].end for table, layout in LAYOUTS.items()}
    assert lengths == {"Z16": 749, "Z18": 288, "Z14": 45, "Z301": 28017, "Z30": 1813}
    assert RULE[-1].end == 56
    starts = {each.name: each.start for each in LAYOUTS["Z30"]}
    names = ("DESCRIPTION", "REC_KEY_2", "ISSUE_DATE", "ENUMERATION_A", "LINKING_NUMBER")
    assert [starts[name] for name in names] == [446, 1356, 1445, 1496, 1792]


def test_z16_reads_the_same_however_it_was_saved(read):
    rows = read(Z16)
    assert (rows[0]["LOCATION"], rows[0]["CLAIM_3"]) == ("Zs Kü 12", "021")
    assert rows[0]["CHECK_IN_NOTE"] == "Beilage prüfen, Büro 3"
    for text in (Z16, "".join(by_characters("Z16", row) + "\n" for row in rows)):
        lines = text.splitlines()
        assert read("\n".join(line.rstrip() for line in lines)) == rows
        assert read("".join(f"{line}202701011200000\r\n\r\n" for line in lines)) == rows
        for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252"):
            assert read(text.encode(encoding), "Z16.SEQAB") == rows
        assert read(text, "subscriptions.dat") == rows


@pytest.mark.parametrize("ending", ["", "20270101"])
@pytest.mark.parametrize("trim", [str, str.rstrip])
@pytest.mark.parametrize(
    ("table", "cells"),
    [
        ("Z18", {"STATUS": "AC", "LOAN": "N", "NOTE": "Журнал" * 10}),
        ("Z18", {"STATUS": "AC", "LOAN": "N", "BUDGET": "Журналы", "NOTE": "é"}),
        ("Z16", {"CHECK_IN_NOTE": "Журнал" * 20, "HOL_DOC_NUMBER": "000000007", "COPY_ID": "c1"}),
    ],
)
def test_many_wide_letters_do_not_shift_a_column(read, table, cells, trim, ending):
    for line in (by_characters(table, cells), fixed.write(LAYOUTS[table], cells)[0].decode()):
        [row] = read(trim(line + ending) + "\n", f"{table}.seqaa")
        assert {name: row[name] for name in cells} == cells


def test_a_full_note_padded_by_characters_is_not_cut(read):
    line = by_characters("Z18", {"LOAN": "N", "NOTE": "ü" * 150})
    assert [row["NOTE"] for row in read(f"{line}\n{line.rstrip()}\n", "z18.seqaa")] == [
        "ü" * 150
    ] * 2


def test_damaged_lines_are_named_and_the_rest_load(read):
    first, second, third = Z16.encode().splitlines()[:3]
    broken = second.replace("ü".encode(), b"\xc3 ")
    rows = read(b"\n".join([first[:30] + first[31:], broken, first, third[:500]]))
    assert "Z16_COPY_TO_DATE is" in rows[0]
    assert "not utf-8 text" in rows[1]
    assert rows[2]["LOCATION"] == "Zs Kü 12"
    assert "stops before the end of Z16_HOL_DOC_NUMBER" in rows[3]


@pytest.mark.parametrize("delimiter", "\t,;|")
@pytest.mark.parametrize("quote", ["", '"'])
def test_dumps_are_told_by_their_header(read, delimiter, quote):
    rows = [["z70-rec-key", " Z70_VENDOR_NAME ", "Z70_STATUS"], ["A", " Äpfel ", "AC"], [], ["B"]]
    text = "".join(delimiter.join(f"{quote}{c}{quote}" for c in row) + "\r\n" for row in rows)
    assert read(f"Vendors\n\n{text}```\n2 rows selected.\n".encode("utf-16"), "list.dat") == [
        {"REC_KEY": "A", "VENDOR_NAME": "Äpfel", "STATUS": "AC"},
        {"REC_KEY": "B", "VENDOR_NAME": "", "STATUS": ""},
    ]


@pytest.mark.parametrize("footer", ["Total;2", '"Summe";"2"', "Exported on 1 May 2027;", "Page 1"])
def test_a_footer_is_not_taken_for_a_row(read, footer):
    row, refusal = read(f"Z70_REC_KEY;Z70_VENDOR_NAME\nTOTAL;Total Books\n{footer}\n")
    assert row == {"REC_KEY": "TOTAL", "VENDOR_NAME": "Total Books"}
    assert "a total or a remark" in refusal


def test_quotes_hold_line_breaks_and_stray_ones_swallow_nothing(read):
    text = 'Z70_REC_KEY|Z70_VENDOR_NAME\nA|"One|\n""two"""\n'
    text += 'B|"Blue" Ltd\nC|"Open\nD|Discs 12"\nE|x|y\n'
    *rows, extra = read(text)
    names = [row["VENDOR_NAME"] for row in rows]
    assert names == ['One| "two"', '"Blue" Ltd', '"Open', 'Discs 12"']
    assert "more cells than the header" in extra


def test_other_files_are_left_to_other_readers(read):
    assert read("Title,ISSN\nZ16_NOTE,1234-5679\n", "z16 list.csv") is None


@pytest.mark.parametrize(
    "cells",
    [
        {"REC_KEY": "0000001020000103007"},
        {"REC_KEY": "1020000103007", "ID": "007"},
        {"DOC_NUMBER": "102", "COPY_SEQUENCE": "1.0", "ROUT_SEQUENCE": "03", "KEY_ID": "007"},
    ],
)
def test_keys_whole_split_or_without_zeros(cells):
    row = Row("Z14", 1, cells, "")
    assert (row.key(), row.member_id()) == ([102, 1, 3], "007")


def test_a_key_that_a_spreadsheet_rounded_is_refused():
    with pytest.raises(DamagedRecord, match="Z16_REC_KEY is “1.02E\\+10”"):
        Row("Z16", 1, {"REC_KEY": "1.02E+10"}, "").key()


@settings(max_examples=60)
@given(st.sampled_from(sorted(LAYOUTS)), st.integers(0, 749), st.text(min_size=1, max_size=9))
def test_any_fixed_line_gives_a_row_or_a_reason(table, place, noise):
    text = Z16[:place] + noise + Z16[place + 3 : 746]
    [found] = fixed.read(table, [Line(1, text)], "utf-8")
    assert isinstance(found, Row) or found.reason


@settings(max_examples=60)
@given(st.lists(st.text('1a", -', max_size=12), max_size=6))
def test_any_dump_gives_rows_or_reasons(lines):
    header = delimited.find_header(["Z16_REC_KEY,Z16_COPY_TO_DATE"])
    for found in delimited.read(header, [Line(n, text) for n, text in enumerate(lines, 2)]):
        try:
            assert isinstance(found, Damaged) or len(found.key()) == 3
            assert isinstance(found, Damaged) or found.day("COPY_TO_DATE") is None
        except DamagedRecord as error:
            assert "Z16_" in str(error)
