"""The invented sample export, and dumps to add to it."""

from pathlib import Path

SAMPLE = Path(__file__).parent / "sample"
TITLES = [SAMPLE / "abc01.seq", SAMPLE / "abc50.seq"]


def dump(table, *rows):
    """Tab-separated, from dicts whose keys are column names without the table's prefix."""
    names = list(dict.fromkeys(name for row in rows for name in row))
    lines = [[f"{table}_{name.upper()}" for name in names]]
    lines += [[str(row.get(name, "")) for name in names] for row in rows]
    return "".join("\t".join(line) + "\n" for line in lines)


def item(sequence, number, *, adm=102, copy=0, volume=41, year=2027, **more):
    return {
        "rec_key": f"{adm:09}{sequence:06}",
        "rec_key_2": f"{adm:09}00001{copy:05}" if copy else "0" * 19,
        "sub_library": "MAIN",
        "description": f"Bd. {volume}, Heft {number} ({year})",
        "enumeration_a": volume,
        "enumeration_b": number,
        "chronological_i": year,
    } | more


def reasons(report):
    return [rejection.reason for rejection in report.rejected]
