from io import BytesIO

import pytest
from hypothesis import given
from hypothesis import strategies as st

from serials.exchange.errors import UnreadableFile
from serials.exchange.formats import read_file
from serials.exchange.marc import marc8
from serials.exchange.marc.records import is_serial
from serials.exchange.reading import Found
from tests.importing.marc import SERIAL, iso, serial, xml

NAMES = ["Première", "Zweite Bücher", "Third"]
RECORDS = [serial(number=str(n), title=name) for n, name in enumerate(NAMES, 1)]
A, B, C = map(iso, RECORDS)
X, Y, Z = map(xml, RECORDS)
COLLECTION = f"<collection>{X}{Y}{Z}</collection>"
SAYS_MARC8 = SERIAL[:9] + " " + SERIAL[10:]


def read(data):
    """Each record's title, or why it is damaged."""
    results = list(read_file(BytesIO(data.encode() if isinstance(data, str) else data)))
    assert [each.position for each in results] == list(range(1, len(results) + 1))
    return [r.content["245"]["a"] if isinstance(r, Found) else r.reason for r in results]


def declared(encoding):
    return f'<?xml version="1.0" encoding="{encoding}"?>{COLLECTION}'


WHOLE = {
    "plain": A + B + C,
    "newlines": b"\r\n".join([A, B, C, b"\x1a"]),
    "bom": b"\xef\xbb\xbf" + A + B + C,
    "wrong length": A + b"00007" + B[5:] + C,
    "no terminators": A[:-1] + B[:-1] + C[:-1],
    "lengths in characters": A + iso(RECORDS[1], "latin-1").replace(b"\xfc", "ü".encode()) + C,
    "xml": COLLECTION,
    "prefix": '<m:collection xmlns:m="http://www.loc.gov/MARC21/slim">'
    + "".join(xml(each, "m:") for each in RECORDS)
    + "</m:collection>",
    "oai": "<OAI-PMH><record><header status='deleted'/></record>"
    + "".join(f"<record><header/><metadata>{each}</metadata></record>" for each in (X, Y, Z))
    + "</OAI-PMH>",
    "sru": "<s:records xmlns:s='urn:s'>"
    + "".join(f"<s:record><s:recordData>{each}</s:recordData></s:record>" for each in (X, Y, Z))
    + "</s:records>",
    "no root": X + Y + Z,
    "joined documents": "".join(f'<?xml version="1.0"?><c>{each}</c>\n' for each in (X, Y, Z)),
    "xml bom": declared("UTF-8").encode("utf-8-sig"),
    "utf-16": declared("UTF-16").encode("utf-16"),
    "utf-16 without bom": declared("UTF-16").encode("utf-16-be"),
    "code page": declared("IBM850").encode("cp850"),
    "stale declaration": declared("ISO-8859-1").encode(),
    "controls": COLLECTION.replace("Third", "Th\x00i&#x1F;rd"),
    "decomposed": COLLECTION.replace("ü", "u\u0308"),
}


@pytest.mark.parametrize("form", WHOLE)
def test_every_form_reads_the_same(form):
    assert read(WHOLE[form]) == NAMES


@pytest.mark.parametrize("leader", [SERIAL, SAYS_MARC8])
@pytest.mark.parametrize("raw", ["B\xe8ucher", "B\xc3\xbccher"])
def test_the_bytes_decide_the_encoding(leader, raw):
    assert read(iso(serial(title=raw, leader=leader), "latin-1")) == ["Bücher"]


@pytest.mark.parametrize(
    ("raw", "text"),
    [
        (b"\x1b(NmIR I\x1b(B 2", "Мир и 2"),
        (b"H\x1bb2\x1bsO", "H₂O"),
        (b"\x1b$1!0!\x1b(B", "一"),
        (b"\x1b)!E\xb2 &#x20AC;", "ø €"),
    ],
)
def test_marc8_scripts(raw, text):
    assert marc8.decode(raw) == text


@pytest.mark.parametrize(
    ("middle", "reason"),
    [
        (B[:-8], "cut short"),
        (B[:30] + b"??" + B[32:], "directory"),
        (iso(serial(title="Café news"), "latin-1"), "Field 245 is neither"),
        (B[:-2] + b"x" * 1_200_000 + B[-2:], "limit"),
        (Y.replace("Zweite", "R & D"), "not well-formed"),
        (Y.replace("</record>", ""), "no end tag"),
        (Y.replace(SERIAL, ""), "leader"),
        (Y.replace(' tag="245"', ""), "tag"),
        (Y.replace("Zweite", "x" * 1_200_000), "limit"),
    ],
    ids=lambda value: value[:12],
)
def test_a_damaged_record_leaves_its_neighbours(middle, reason):
    data = A + middle + C if isinstance(middle, bytes) else f"<c>{X}{middle}{Z}</c>"
    first, damaged, last = read(data)
    assert (first, last) == ("Première", "Third")
    assert reason in damaged


@pytest.mark.parametrize("data", [(A + B + C)[:-9], COLLECTION[:-50]])
def test_truncated_last_record(data):
    *whole, last = read(data)
    assert whole == NAMES[:2]
    assert "cut short" in last


def test_an_undeclared_code_page_is_not_guessed():
    *damaged, last = read(COLLECTION.encode("cp1252"))
    assert ["encoding" in reason for reason in damaged] == [True, True]
    assert last == "Third"


@pytest.mark.parametrize("leader", ["nas a22 a 4500", "00000nas", SERIAL + "junk", f"\n {SERIAL}"])
def test_a_misshapen_xml_leader_still_tells_the_kind(leader):
    (found,) = read_file(BytesIO(xml(serial(leader=leader)).encode()))
    assert is_serial(found.content)


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        ("", "empty"),
        ("title,issn\nA,B\n", "not a MARC file"),
        (b"PK\x03\x04" + A, "compressed"),
        ("<html><p>Log in</p></html>", "no MARC records"),
        (f'<!DOCTYPE c [<!ENTITY e "x">]>{COLLECTION}', "entities"),
        ("<a>" * 60 + X, "nested"),
        (declared("klingon").encode("latin-1"), "klingon"),
        (f"<c>{X}", "cut short"),
        ("<c><!--" + "x" * 3_000_000, "does not end"),
    ],
    ids=lambda value: value[:12],
)
def test_unreadable_files(data, reason):
    with pytest.raises(UnreadableFile, match=reason):
        read(data)


@pytest.mark.parametrize(
    "data", [(A + B + C) * 2000, f"<c>{(X + Y + Z) * 2000}</c>".encode()], ids=len
)
def test_files_are_streamed(data):
    stream = BytesIO(data)
    results = read_file(stream)
    next(results)
    assert stream.tell() < len(data) / 4
    assert sum(isinstance(each, Found) for each in results) == 5999


@given(
    st.sampled_from([A + B + C, COLLECTION.encode()]), st.integers(0, 700), st.binary(max_size=6)
)
def test_no_damage_gives_a_traceback(data, at, noise):
    at %= len(data)
    try:
        list(read_file(BytesIO(data[:at] + noise + data[at + 3 :])))
    except UnreadableFile as error:
        assert str(error)
