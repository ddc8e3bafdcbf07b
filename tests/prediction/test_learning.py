"""Learning from histories with the faults that real ones have. All data is invented."""

from itertools import islice

import pytest

from serials.prediction import learn_pattern, parse_pattern, write_subfields

MONTHLY = "$a v. $b no. $u 12 $v r $i (year) $j (month) $w m $x 01"
JANUARY = "$a 5 $b 1 $i 2020 $j 01"


def run(text, start, count, dated=False):
    issues = islice(parse_pattern(text).issues(start), count)
    return [
        write_subfields([*each.subfields.items(), *[("3", f"{each.date:%Y%m%d}")] * dated])
        for each in issues
    ]


def next_of(issues, captions=None):
    return next(learn_pattern(issues, captions)[0].upcoming()).description


@pytest.mark.parametrize(
    ("text", "start", "count", "dated"),
    [
        ("$a (year) $w a", "$a 2010", 5, False),
        ("$a v. $i (year) $w g", "$a XII $i 2010", 5, False),
        ("$a v. $i (year) $w h", "$a 3 $i 2010", 5, False),
        ("$a v. $i (year) $w a", "$a 3 $i 2010/2011", 5, False),
        ("$a no. $i (year) $w q", "$a 50 $i 2010 $3 20100701", 11, False),
        ("$a no. $w e", "$a 50 $3 20100706", 20, True),
        ("$a no. $w m", "$a 50 $3 20100720", 20, True),
        ("$a no. $i (year) $w q", "$a 50 $i 2010 $3 20100215", 10, True),
        ("$a no. $i (year) $j (month) $w m $y pw02we", "$a 5 $i 2020 $j 01", 20, True),
        ("$a no. $i (year) $j (month) $w m", "$a 5 $i 2020 $j 01 $3 20191215", 20, True),
        ("$a no. $i (year) $j (month) $w b", "$a 5 $i 2020 $j 01/02", 9, False),
        ("$a no. $i (year) $j (month) $w s", "$a 5 $i 2020 $j 01", 31, False),
        ("$a no. $i (year) $j (season) $w q $y ps24,21,22,23", "$a 5 $i 2020 $j 24", 7, False),
        ("$a no. $i (year) $j (season) $w q", "$a 5 $i 2020/2021 $j 24", 7, False),
        (
            "$a no. $u 12 $v c $i (year) $j (month) $w m $y cm07/08",
            "$a 90 $i 2020 $j 01",
            22,
            False,
        ),
        ("$a no. $u 6 $v r $i (year) $j (month) $w b", "$a 1 $i 2020 $j 02", 15, False),
        (
            "$a no. $i (year) $j (month) $k (day) $w d $y odsu,1225",
            "$a 9 $i 2019 $j 1 $k 1",
            640,
            False,
        ),
        ("$i (year) $j (month) $w m $y om01,08", "$i 2020 $j 02", 20, False),
        ("$a (year) $b no. $u 10 $v r $w 10 $y om07,08", "$a 2020 $b 1", 24, False),
        (f"{MONTHLY} $g no.", f"{JANUARY} $g 300", 20, False),
        (f"{MONTHLY} $y om07 $y oe27", JANUARY, 22, False),
        ("$a v. $b no. $u 8 $v r $i (year) $j (month) $w m", JANUARY, 30, False),
        ("$a v. $b no. $u 5 $v c $i (year) $j (month) $w m", "$a 5 $b 33 $i 2020 $j 01", 27, False),
        (
            "$a v. $b no. $u 6 $v r $c pt. $u 2 $v r $i (year) $j (month) $w m",
            f"{JANUARY} $c 1",
            27,
            False,
        ),
        (
            "$a v. $b no. $u 12 $v r $i (year) $j (month) $w m $x 09",
            "$a 5 $b 1 $i 2020/2021 $j 09",
            27,
            False,
        ),
    ],
)
def test_a_regular_run_is_continued(text, start, count, dated):
    issues = run(text, start, count + 30, dated)
    best = learn_pattern(issues[:count])[0]
    assert run(best.text, best.start, 30, dated) == issues[count:]


@pytest.mark.parametrize(
    "spoil",
    [
        lambda issues: issues[::-1],
        lambda issues: sorted(issues),
        lambda issues: issues + issues[3:9],
        lambda issues: issues[:4] + issues[7:20] + issues[21:],
        lambda issues: [*issues[:10], *issues[11:], issues[10]],
        lambda issues: [*issues[:26], "$a 7 $b 33 $i 2022 $j 03", *issues[27:]],
        lambda issues: [*issues[:26], "$a 7 $b 3 $i 2202 $j 03", *issues[27:]],
        lambda issues: [*issues[:-1], "$a 7 $b 66 $i 2022 $j 06"],
        lambda issues: [*issues[:-1], "$a 77 $b 6 $i 2022 $j 06"],
        lambda issues: [*issues[:-1], "$a 7 $b 6 $i 2021 $j 06"],
        lambda issues: [*issues[:-1], "$a 7 $b 6 $i 2062 $j 06"],
        lambda issues: [*issues[:-1], "$a 7 $b 6 $i 2022 $j 60"],
        lambda issues: ["", "lost", *issues],
        lambda issues: ["$a 5-6 $b 1-12 $i 2020-2021 $j 01-12", "$a 7 $b 1-6 $i 2022 $j 01-06"],
    ],
)
def test_faults_in_the_history_do_not_change_the_prediction(spoil):
    best = learn_pattern(spoil(run(MONTHLY, JANUARY, 30)))[0]
    assert run(best.text, best.start, 20) == run(MONTHLY, JANUARY, 50)[30:]


def test_a_slip_in_the_last_issue_is_said_and_the_other_reading_offered():
    best, other, *_rest = learn_pattern([*run(MONTHLY, JANUARY, 29), "$a 17 $b 6 $i 2022 $j 06"])
    assert "typing slip" in best.doubt
    assert next(other.upcoming()).subfields["a"] == "17"


def test_the_recent_frequency_wins():
    quarterly = MONTHLY.replace("$u 12", "$u 4").replace("$w m", "$w q")
    issues = run(MONTHLY, JANUARY, 60) + run(quarterly, "$a 10 $b 1 $i 2025 $j 01", 5)
    assert next_of(issues) == "v.11:no.2 (2026:Apr.)"


def test_given_captions_and_other_subfields_are_kept():
    best = learn_pattern(run(MONTHLY, JANUARY, 24), "$8 2 $a Jg. $b Heft $i (year) $t c.")[0]
    assert best.text == "$8 2 $a Jg. $b Heft $u 12 $v r $i (year) $j (month) $w m $x 01 $t c."
    assert (best.explained, best.given, best.thin, best.doubt) == (24, 24, False, "")


@pytest.mark.parametrize("frequency", [*"abcdefghijmqstwx", "10"])
def test_one_issue_and_a_stated_frequency_give_a_thin_candidate(frequency):
    best = learn_pattern(["$a 5 $b 1 $i 2020 $j 01 $k 06"], f"$w {frequency}")[0]
    assert best.thin and f"$w {frequency}" in best.text
    assert next(best.upcoming()).subfields != {
        "a": "5",
        "b": "1",
        "i": "2020",
        "j": "01",
        "k": "06",
    }


def test_the_issues_overrule_a_stated_frequency():
    assert "$w m" in learn_pattern(run(MONTHLY, JANUARY, 8), "$w q")[0].text


@pytest.mark.parametrize(
    "issues",
    [
        [],
        [JANUARY],
        ["$a 1", "$a 2", "$a 3"],
        [f"$a {n} $i 2020 $j {n} $k {day}" for n, day in enumerate((3, 27, 11, 19, 5, 30, 14), 1)],
    ],
)
def test_nothing_fits(issues):
    assert learn_pattern(issues) == []


def test_sentence_and_doubt_are_translated_when_read(monkeypatch):
    best = learn_pattern(run(MONTHLY, JANUARY, 5))[0]
    monkeypatch.setattr("serials.prediction.translation._translator", lambda text: f"»{text}")
    assert best.doubt.startswith("»The issues cover less") and best.sentence.startswith("»")


def test_mistyped_volumes_do_not_pass_for_volume_changes():
    weekly = "$a v. $b no. $u 52 $v r $i (year) $j (month) $k (day) $w w $x 01 $y pdmo"
    issues = run(weekly, f"{JANUARY} $k 06", 120)
    for index in (20, 70, 95, 110, 114):
        issues[index] = issues[index].replace("$a ", "$a 1")
    assert learn_pattern(issues)[0].text == weekly
