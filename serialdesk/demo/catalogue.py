"""Lists the demo's titles, vendors and readers. All are invented, and so are the ISSNs."""

from typing import NamedTuple


class DemoTitle(NamedTuple):
    title: str
    publisher: str
    pattern: str
    # {year} is last year, and {monday} its first Monday as yyyymmdd.
    start: str
    copies: str = "MAIN:NORD"
    language: str = "eng"


_MONTHS = "$a v. $b no. $u {} $v r $i (year) $j (month) "

TITLES = [
    DemoTitle(
        "The Harbour Engineering Review",
        "Quayside Press",
        _MONTHS.format(12) + "$w m $x 01",
        "$a 40 $b 1 $i {year} $j 01 $3 {year}0105",
        "MAIN:NORD LAW:NORD MAIN:SUD",
    ),
    DemoTitle(
        "Orchard Law Quarterly",
        "Pippin & Russet",
        "$a v. $b no. $u 4 $v r $i (year) $j (season) $w q $x 21",
        "$a 6 $b 1 $i {year} $j 21 $3 {year}0310",
        "LAW:SUD",
    ),
    DemoTitle(
        "Zeitschrift für Küstenforschung",
        "Deichverlag",
        "$a Jg. $b Heft $u 11 $v r $i (year) $j (month) $w m $x 01 $y cm07/08",
        "$a 71 $b 1 $i {year} $j 01 $3 {year}0115",
        "MAIN:DEICH LAW:DEICH",
        "ger",
    ),
    DemoTitle(
        "Lighthouse Weekly",
        "Beacon Media",
        "$a no. $i (year) $j (month) $k (day) $w w",
        "$a 2410 $i {year} $j 01 $k {monday_day} $3 {monday}",
    ),
    DemoTitle(
        "La Revue des Canaux",
        "Éditions de l'Écluse",
        "$a t. $b no. $u 6 $v r $i (year) $j (month) $w b $x 01",
        "$a 18 $b 1 $i {year} $j 01 $3 {year}0120",
        "MAIN:SUD",
        "fre",
    ),
    DemoTitle(
        "Journal of Tidal Pharmacy",
        "Saltmarsh Academic",
        _MONTHS.format(10) + "$w m $x 01 $y om07,08",
        "$a 12 $b 1 $i {year} $j 01 $3 {year}0101",
        "MAIN:AGENT",
    ),
    DemoTitle(
        "Yearbook of Inland Navigation",
        "Quayside Press",
        "$a v. $i (year) $w a",
        "$a 33 $i {year} $3 {year}0401",
        "LAW:NORD",
    ),
]

VENDORS = [
    ("NORD", "Northlight Subscriptions", "email", "claims@northlight.example"),
    ("SUD", "Périodiques du Sud", "print", ""),
    ("DEICH", "Deich Fachbuchhandlung", "print", ""),
    ("AGENT", "Meridian Serials Agency", "edifact", ""),
]

PATRONS = [
    ("P001", "Pharmacy Department", "Building B, front office"),
    ("P002", "Müller, Anke", "Room 214"),
    ("P003", "Okafor, Chidi", "Room 118"),
    ("P004", "Nováková, Iva", "Harbour lab"),
    ("P005", "王 芳", "Room 305"),
    ("P006", "Haddad, Samir", "Legal team"),
]
