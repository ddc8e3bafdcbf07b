"""Compares the peak memory of `serialdesk import_files` for a file and for a tenth of it."""

import csv
import os
import subprocess
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from random import Random
from urllib.parse import urlsplit

from django.conf import settings
from pymarc import Field, Indicators, Record, Subfield

from benchmarks import names
from benchmarks.databases import Database, scratch_database
from benchmarks.figures import Figure
from serials.models import Title

RECORDS = 10_000
_CHECKOUT = Path(__file__).resolve().parent.parent
# A child's peak starts at its parent's size, so the import gets a small parent of its own.
_WATCHER = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL)
peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
print(peak / (2**20 if sys.platform == "darwin" else 2**10))
"""


def measure(empty: Database, scale: float) -> Iterator[Figure]:
    records = round(RECORDS * scale)
    for kind, name, write in (("MARC", "titles.mrc", _write_marc), ("CSV", "list.csv", _write_csv)):
        path = settings.DATA_DIR / name
        tenth, whole = (_peak(empty, path, write, count) for count in (records // 10, records))
        details = {"records": records, "file_megabytes": path.stat().st_size / 2**20}
        yield Figure(f"import of {kind}, peak memory", whole, tenth, "MB", 1.5, details)


def _peak(empty: Database, path: Path, write: Callable[[Path, int], None], count: int) -> float:
    write(path, count)
    with scratch_database(copy_of=empty) as database, database.in_use():
        command = [sys.executable, str(_CHECKOUT / "manage.py"), "import_files", str(path)]
        peak = subprocess.check_output(
            [sys.executable, "-c", _WATCHER, *command],
            env=os.environ | {"DATABASE_URL": _url_of(database)},
        )
        if Title.objects.count() != count:
            raise RuntimeError(f"{path.name} was not imported whole.")
    return float(peak)


def _url_of(database: Database) -> str:
    if database.connection.vendor == "sqlite":
        return f"sqlite:///{database.name}"
    server = urlsplit(os.environ["DATABASE_URL"])
    return f"{server.scheme}://{server.netloc}/{database.name}?{server.query}"


def _write_marc(path: Path, count: int) -> None:
    random = Random(2709)
    with path.open("wb") as file:
        for number in range(1, count + 1):
            record = Record(leader="00000nas a2200000 a 4500", force_utf8=True)
            record.add_field(Field("001", data=f"{number:09}"))
            notes = [" ".join(names.place(random) for _ in range(30)) for _ in range(8)]
            texts = [("022", names.issn_for(number)), ("245", names.title(random))]
            for tag, text in (*texts, ("310", "Monthly"), *(("500", note) for note in notes)):
                record.add_field(Field(tag, Indicators(" ", " "), [Subfield("a", text)]))
            file.write(record.as_marc())


def _write_csv(path: Path, count: int) -> None:
    random = Random(4180)
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file)
        writer.writerow(["Title", "ISSN", "Sublibrary", "Vendor", "Order number", "From", "Note"])
        for number in range(1, count + 1):
            title = [f"{names.title(random)} {number}", names.issn_for(number)]
            note = " ".join(names.place(random) for _ in range(20))
            writer.writerow([*title, "MAIN", f"V{number % 60}", f"PO-{number}", "2020-01-01", note])
