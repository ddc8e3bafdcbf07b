from io import BytesIO

import pytest
from hypothesis import given
from hypothesis import settings as hypothesis_settings
from hypothesis import strategies as st

from serials.exchange.formats import read_file
from serials.exchange.marc import mrk, records, sequential, writing
from serials.exchange.reading import Damaged, Found

SEQUENTIAL = """\
000000007 FMT   L SE
000000007 LDR   L 00000nas^^2200000^a^4500
000000007 008   L 990101c19999999gw^mr^p
000000007 24500 L $$aKüstenbote$$bfor 5$
000000007 650 0 L $$aTides
"""
MRK = """\
=LDR  00000nas\\\\2200000\\a\\4500
=001  000000007
=008  990101c19999999gw\\mr\\p
=245  00$aKüstenbote$bfor 5{dollar}
=650  \\0$aTides
"""
FIELDS = [
    "=001  000000007",
    "=008  990101c19999999gw\\mr\\p",
    "=245  00$aKüstenbote$bfor 5$",
    "=650  \\0$aTides",
]


def read(raw):
    return list(read_file(BytesIO(raw if isinstance(raw, bytes) else raw.encode())))


def fields(found):
    return [str(each) for each in found.content.fields if each.tag != "FMT"]


@pytest.mark.parametrize("text", [SEQUENTIAL, MRK], ids=["sequential", "mrk"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r", " \n\n"])
def test_text_as_editors_save_it(text, encoding, newline):
    found = read((text * 2).replace("\n", newline).encode(encoding))
    assert [fields(each) for each in found] == [FIELDS, FIELDS]
    assert records.is_serial(found[0].content)


@pytest.mark.parametrize("text", [SEQUENTIAL, MRK], ids=["sequential", "mrk"])
def test_a_windows_code_page_costs_only_its_records(text):
    bad, good = read(text.replace("ü", "ä").encode("cp1252") + text.encode())
    assert "UTF-8" in bad.reason and "Tides" in bad.row
    assert fields(good) == FIELDS


@pytest.mark.parametrize("text", [SEQUENTIAL, MRK], ids=["sequential", "mrk"])
def test_an_endless_line_costs_only_its_record(text):
    bad, good = read(text.replace("Tides", "x" * 1_100_000) + text)
    assert "limit" in bad.reason and fields(good) == FIELDS


def test_the_number_in_the_margin_is_the_system_number():
    (found,) = read(f"000000007 001   L ocm12\n000000007 003   L OCoLC\n{SEQUENTIAL}")
    assert fields(found) == [*FIELDS[:2], "=035  \\\\$a(OCoLC)ocm12", *FIELDS[2:]]


def test_a_stray_line_is_named():
    (found,) = read(SEQUENTIAL + "and currents\n")
    assert "“and currents”" in found.reason


def test_a_long_field_is_continued_and_joined_again():
    parts = [("a", " ".join(["příliv"] * 700)), ("b", "x" * 1900), ("c", "end")]
    record = read(SEQUENTIAL)[0].content
    record.remove_fields("FMT")
    record.add_field(records.data_field("505", "0", parts))
    written = writing.as_sequential(record, 7, "SE")
    assert max(map(len, written.splitlines())) <= 2018
    assert read(written)[0].content["505"].subfields == parts


@pytest.mark.parametrize(
    ("written", "text"),
    [
        (b"K{uml}uste {Lstrok}{acute}od{acute}z", "Küste Łódź"),
        (b"Caf{eacute} {U+0159} &#x0161; {E2}e", "Café ř š é"),
        (b"{lcub}acute{rcub} a{bsol}b {unheard}", "{acute} a\\b {unheard}"),
        (b"K\xe8uste {dollar}5 {caron}c", "Küste $5 č"),
        (b"{esc}(NMIR{esc}(B", "мир"),
        ("{acute}ø ž".encode(), "ǿ ž"),
        (b"wrapped\n  line", "wrapped line"),
    ],
)
def test_mnemonics(written, text):
    (found,) = read(b"=LDR  00000nas  2200000 a 4500\n=245  00$a" + written)
    assert found.content["245"]["a"] == text


def test_mrk_without_a_leader_or_a_delimiter():
    found = read(MRK + MRK.partition("\n")[2] + MRK.replace("00$a", "00"))
    assert fields(found[0]) == FIELDS
    assert "leader" in found[1].reason and "Field 245" in found[2].reason


PIECES = [b"\n", b"$", b"$$9^^", b"{", b"{esc}", b"{acute}", b"{1B}", b"\xe2", b"\x00", b"=", b" "]


@pytest.mark.parametrize(("reader", "text"), [(sequential, SEQUENTIAL), (mrk, MRK)], ids=["s", "m"])
@hypothesis_settings(max_examples=150)
@given(
    edits=st.lists(
        st.tuples(st.integers(0, 170), st.sampled_from(PIECES) | st.binary(max_size=4)), max_size=6
    )
)
def test_any_damage_gives_records_or_reasons(reader, text, edits):
    raw = text.encode()
    for at, piece in edits:
        raw = raw[:at] + piece + raw[at + 1 :]
    reader.recognises(raw)
    assert all(isinstance(each, Found | Damaged) for each in reader.read(BytesIO(raw)))
