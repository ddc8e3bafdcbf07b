"""Invented MARC records, written without pymarc so that they can be damaged at will."""

from xml.sax.saxutils import escape

from serials.prediction import read_subfields

SERIAL = "00000nas a2200000 a 4500"
BOOK = "00000nam a2200000 a 4500"
HOLDINGS = "00000ny  a22000004  4500"
FIXED = "990101c19999999gw mr p       0   a0ger d"
MONTHLY = "$a v. $b no. $u 12 $v r $i (year) $j (month) $w m $x 01"


def serial(*fields, number="100", title="Harbour review.", leader=SERIAL):
    """Fields read "001 123" or "245 10 $a Text", with _ for a blank indicator."""
    return [leader, *([f"001 {number}"] if number else []), f"245 00 $a {title}", *fields]


def holdings(*fields):
    return [HOLDINGS, *fields]


def iso(record, encoding="utf-8"):
    leader, *fields = record
    directory = body = b""
    for field in fields:
        text = field[4:]
        if field[:3] >= "010":
            pairs = (part[0] + part[2:] for part in field[6:].split(" $")[1:])
            text = "\x1f".join([field[4:6].replace("_", " "), *pairs])
        data = text.encode(encoding) + b"\x1e"
        directory += f"{field[:3]}{len(data):04}{len(body):05}".encode()
        body += data
    base = 25 + len(directory)
    head = f"{base + len(body) + 1:05}{leader[5:12]}{base:05}{leader[17:]}"
    return head.encode() + directory + b"\x1e" + body + b"\x1d"


def xml(record, prefix=""):
    leader, *fields = record
    parts = [f"<{prefix}leader>{leader}</{prefix}leader>"]
    for field in fields:
        tag = field[:3]
        if tag < "010":
            parts.append(f'<{prefix}controlfield tag="{tag}">{field[4:]}</{prefix}controlfield>')
            continue
        first, second = field[4:6].replace("_", " ")
        parts.append(f'<{prefix}datafield tag="{tag}" ind1="{first}" ind2="{second}">')
        for code, value in read_subfields(field[7:]):
            parts.append(f'<{prefix}subfield code="{code}">{escape(value)}</{prefix}subfield>')
        parts.append(f"</{prefix}datafield>")
    return f"<{prefix}record>{''.join(parts)}</{prefix}record>"
