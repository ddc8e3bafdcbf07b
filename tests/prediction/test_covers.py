"""Issues typed as on the cover."""

import pytest

from serials.prediction import PatternError, learn_pattern, read_covers

MONTH = "$i (year) $j (month)"
DAY = f"{MONTH} $k (day)"


@pytest.mark.parametrize(
    ("line", "captions", "issue"),
    [
        ("Vol. 12 No. 3, March 2026", f"$a Vol. $b No. {MONTH}", "$a 12 $b 3 $i 2026 $j 03"),
        ("Vol 12 No 3 March 2026", f"$a Vol $b No {MONTH}", "$a 12 $b 3 $i 2026 $j 03"),
        ("v.12:no.3 (2026:Mar.)", f"$a v. $b no. {MONTH}", "$a 12 $b 3 $i 2026 $j 03"),
        ("no.3 (2026:Mar.5)", f"$a no. {DAY}", "$a 3 $i 2026 $j 03 $k 05"),
        ("no.3 (2026:Dec./2027:Jan.)", f"$a no. {MONTH}", "$a 3 $i 2026/2027 $j 12/01"),
        (
            "Jg. 71, Heft 7/8, Juli/August 2026",
            f"$a Jg. $b Heft {MONTH}",
            "$a 71 $b 7/8 $i 2026 $j 07/08",
        ),
        (
            "71. Jahrgang, Nr. 2, 5. März 2026",
            f"$a +Jahrgang $b Nr. {DAY}",
            "$a 71 $b 2 $i 2026 $j 03 $k 05",
        ),
        ("Issue 204, Spring 2026", "$a Issue $i (year) $j (season)", "$a 204 $i 2026 $j 21"),
        (
            "Issue 2011, Winter 2026/27",
            "$a Issue $i (year) $j (season)",
            "$a 2011 $i 2026/2027 $j 24",
        ),
        ("No. 2410, 5 January 2026", f"$a No. {DAY}", "$a 2410 $i 2026 $j 01 $k 05"),
        (
            "Tome XIV, n° 2, 1er fevrier 2026",
            f"$a Tome $b n° {DAY}",
            "$a XIV $b 2 $i 2026 $j 02 $k 01",
        ),
        ("Núm. 8, 5 de enero de 2026", f"$a Núm. {DAY}", "$a 8 $i 2026 $j 01 $k 05"),
        ("č. 8, 5. ledna 2026", f"$a č. {DAY}", "$a 8 $i 2026 $j 01 $k 05"),
        ("Monday, January 5, 2026", DAY, "$i 2026 $j 01 $k 05"),
        ("2026-01-05", DAY, "$i 2026 $j 01 $k 05"),
        ("Nr. 4 vom 01.02.2026", f"$a Nr. {DAY}", "$a 4 $i 2026 $j 02 $k 01"),
        ("25/02/2026", DAY, "$i 2026 $j 02 $k 25"),
        ("3/2026", "$a no. $i (year)", "$a 3 $i 2026"),
        ("Heft 7-8/2026", "$a Heft $i (year)", "$a 7/8 $i 2026"),
        ("12(3) 2026", "$a v. $b no. $i (year)", "$a 12 $b 3 $i 2026"),
        (
            "Vol. 2 No. 3, whole no. 15, 2026",
            "$a Vol. $b No. $g whole no. $i (year)",
            "$a 2 $b 3 $g 15 $i 2026",
        ),
        ("Yearbook 2026", "$i (year)", "$i 2026"),
        ("No. 2026", "$a No.", "$a 2026"),
    ],
)
def test_a_line_is_read(line, captions, issue):
    assert read_covers([line]) == (captions, [issue])


@pytest.mark.parametrize(
    ("line", "mend"),
    [
        ("01/02/2026", "month as a word"),
        ("30 February 2026", "not in the calendar"),
        ("No. 4, March", "Add the year"),
        ("the blue one", "Give a number or a date"),
        ("No. 4, Mrach 2026", "same numbers and dates"),
    ],
)
def test_a_refusal_names_the_line_and_the_mend(line, mend):
    with pytest.raises(PatternError) as refusal:
        read_covers(["No. 3, February 2026", "", line])
    assert f"Line 3, “{line}”" in refusal.value.message and mend in refusal.value.message


def test_typed_covers_can_be_learned_from():
    captions, issues = read_covers(["3/2025", "4/2025", "1/2026", "2/2026"])
    upcoming = learn_pattern(issues, captions)[0].upcoming()
    assert [next(upcoming).description for _ in range(3)][1:] == ["no.4 (2026)", "no.1 (2027)"]
