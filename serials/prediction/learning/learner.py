"""This module combines calendars with numberings, ranks them and says how sure the best are."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from itertools import islice

from ..calendar import steps_by_month
from ..captions import CAPTION_CODES, NO_NUMBERING
from ..errors import PatternError
from ..frequencies import IRREGULAR
from ..numerals import read_numeral
from ..pattern_definition import Definition, define
from ..pattern_note import read_note
from ..subfields import read_subfields, write_subfields
from . import penalties
from .calendar_proposals import timetables_for
from .candidate import Candidate, Weakness
from .exceptions_seen_once import costs_with_exceptions
from .history import History, history_of
from .history_entries import Pairs
from .next_issue_date import start_of
from .numbering_proposals import Counting, countings_for
from .predicted_issues import Tracks
from .replay import Replay, Replayer
from .timetable import Timetable
from .usual_frequency import usual_timetable

MOST_CANDIDATES = 4

_LEARNED_CODES = CAPTION_CODES + "uvzwxy"
_MOSTLY = 0.9
_FEW_ISSUES = 4
_RECENT = 8
_YEAR = 360
_ISSUES_COMPARED = 60


@dataclass(frozen=True)
class Trial:
    """Holds a pattern with its replay. The pattern is taken to hold from issue `begins` on.

    `cost` is that of the pattern itself, until ranking adds the `issue_costs` to it.
    """

    definition: Definition
    timetable: Timetable
    replay: Replay
    cost: float
    issue_costs: Sequence[float]
    stated: bool
    begins: int = 0
    is_last_resort: bool = False


def learn_pattern(
    issues: Sequence[str], captions: str | None = None, *, last_resort: bool = False
) -> list[Candidate]:
    """Returns the patterns that would have produced these 863 texts, best first, if any fits.

    With `last_resort`, issues that keep no pattern get a thin one that counts their numbers on at
    their usual pace, or on demand if they have no dates.
    """
    hints: Pairs = []
    with suppress(PatternError):
        hints = read_subfields(captions or "")
    history = history_of(issues, hints)
    if history is None:
        return []
    trials = _ranked(list(_trials(history, hints)))
    fitting = [trial for trial in trials if _fits(trial, history)]
    close = [trial for trial in fitting if trial.cost <= fitting[0].cost + penalties.CLOSE]
    if not close and (frequency := dict(hints).get("w", "").lower()) in IRREGULAR:
        close = _counted_on(history, hints, Timetable(frequency))
    found = _distinct(close, history)
    if last_resort and len(history.issues) > 1 and not (found and _holds(close[0], history)):
        timetable = usual_timetable(history) or Timetable(IRREGULAR[0])
        return _distinct(_counted_on(history, hints, timetable) + close, history)
    return found


def _holds(trial: Trial, history: History) -> bool:
    """Says whether a pattern is a better guide than the usual pace of the issues.

    Days of arrival scatter, so they fit some pattern by chance more easily than cover dates do.
    """
    if trial.definition.irregular or not history.timed_by_issue_date:
        return True
    recent = trial.issue_costs[-_RECENT:]
    return sum(recent) < penalties.OTHER_DAY * len(recent) / 2


def _ranked(trials: list[Trial]) -> list[Trial]:
    totals = penalties.weigh([trial.issue_costs for trial in trials])
    weighed = (
        replace(trial, cost=trial.cost + total, begins=begins)
        for trial, (total, begins) in zip(trials, totals, strict=True)
    )
    return sorted(weighed, key=lambda trial: trial.cost)


def _trials(history: History, hints: Pairs) -> Iterator[Trial]:
    for timetable in timetables_for(history, hints):
        countings: list[Counting] = []
        with suppress(PatternError):
            countings += countings_for(history, timetable.calendar(_anchor(history)), hints)
        for counting in countings:
            with suppress(PatternError):
                yield _trial(history, hints, timetable, counting)


def _counted_on(history: History, hints: Pairs, timetable: Timetable) -> list[Trial]:
    """Counts on from the last issue by the usual size of a volume, whatever the dates were."""
    is_stated = timetable.frequency in IRREGULAR and ("w", timetable.frequency) in [
        (code, value.lower()) for code, value in hints
    ]
    paced = Timetable("m") if timetable.frequency in IRREGULAR else timetable
    with suppress(PatternError):
        calendar = paced.calendar(_anchor(history))
        counting = min(countings_for(history, calendar, hints), key=lambda each: bool(each.changes))
        definition = define(_pairs(history, hints, timetable, counting))
        tracks = Tracks(definition, paced, history)
        track = tracks.starting_at(len(history.issues) - 1)
        explained = [True] if paced is not timetable else Replayer(tracks).replay().explained
        replay = Replay(explained=explained, ahead=track.after(0, 1) if track else [])
        return [Trial(definition, paced, replay, 0, (), is_stated, is_last_resort=not is_stated)]
    return []


def _anchor(history: History) -> int:
    return history.issues[-1].when or date.today().toordinal()


def _trial(history: History, hints: Pairs, timetable: Timetable, counting: Counting) -> Trial:
    pairs = _pairs(history, hints, timetable, counting)
    definition = define(pairs)
    replay = Replayer(Tracks(definition, timetable, history)).replay()
    costs = replay.costs
    is_given = all(("y", rule) in hints for rule in timetable.rules)
    if not (timetable.is_plain or timetable.guessed or is_given):
        by_month = steps_by_month(definition.rhythm, definition.regularity)
        costs = costs_with_exceptions(replay, history, by_month)
    ignored = [pair for pair in hints if pair[0] in "uvwxy" and pair not in pairs]
    cost = timetable.complexity + counting.complexity + penalties.HINT_IGNORED * len(ignored)
    cost += penalties.VOLUME_OVERFULL * _overfills(definition, history)
    cost += penalties.NUMBER_NEVER_SEEN * _runs_past_volume(definition, history, replay)
    stated = timetable.frequency == dict(hints).get("w", "").lower()
    return Trial(definition, timetable, replay, cost, costs, stated or len(history.issues) == 1)


def _overfills(definition: Definition, history: History) -> bool:
    """Says whether a volume runs over $u by more than the one issue that a 53rd week explains."""
    level = definition.levels[1] if definition.has_volumes else None
    if not level or not level.size or level.continuity != "r" or definition.regularity.numbers:
        return False
    return any(seen.spans[level.code][0] > level.size + 1 for seen in history.steady[-12:-1])


def _runs_past_volume(definition: Definition, history: History, replay: Replay) -> bool:
    """Says whether $x would soon give a number beyond $u that no volume has had, such as no. 13."""
    level = definition.levels[1] if definition.has_volumes and definition.changes else None
    if not level or not level.size or level.continuity != "r" or definition.rhythm.days:
        return False
    highest = max(level.size, *(seen.spans[level.code][1] for seen in history.steady))
    numbers = (issue.subfields[level.code].split("/")[-1] for issue in replay.ahead)
    return any((read_numeral(number) or 0) > highest for number in numbers)


def _pairs(
    history: History, hints: Pairs, timetable: Timetable, counting: Counting
) -> tuple[tuple[str, str], ...]:
    """Builds the 853 from the captions, the proposals and the other given subfields."""
    kept = [pair for pair in hints if pair[0] not in _LEARNED_CODES]
    if (note := read_note(hints)).weeks != timetable.weeks:
        kept = [pair for pair in kept if pair[0] != "n"]
        kept += [("n", text)] if (text := str(replace(note, weeks=timetable.weeks))) else []
    pairs = [pair for pair in kept if pair[0] in "689"]
    pairs += [pair for pair in hints if pair == ("a", NO_NUMBERING)]
    for caption in history.captions:
        size, continuity = counting.levels.get(caption.code, (caption.units, caption.continuity))
        qualifiers = ("u", size), ("v", continuity), ("z", caption.scheme)
        pairs += [(caption.code, caption.text), *(pair for pair in qualifiers if pair[1])]
    frequency, *rules = timetable.pairs
    pairs += [pair for pair in (frequency, ("x", counting.changes), *rules) if pair[1]]
    pairs += [("y", rule) for rule in counting.rules]
    return (*pairs, *(pair for pair in kept if pair[0] not in "689"))


def _fits(trial: Trial, history: History) -> bool:
    replay = trial.replay
    explained = replay.explained[trial.begins :]
    if len(history.issues) < 3 and trial.stated:
        return True
    if 2 * trial.timetable.named_days > sum(explained) and not trial.stated:
        return trial.timetable.guessed and all(explained)
    # Without numbers to confirm them, gaps would let a daily explain any dates.
    if not history.levels and replay.missing > 2 * len(history.issues) and not trial.begins:
        return False
    # By chance alone, two days fit some rhythm.
    least = 2 if history.dating.unit in ("month", "season") else 3
    return 2 * sum(explained) > len(explained) and (not trial.begins or sum(explained) >= least)


def _distinct(trials: list[Trial], history: History) -> list[Candidate]:
    """Returns the best candidates, keeping only one of those that predict the same issues."""
    found: dict[tuple[object, ...], Candidate] = {}
    for candidate in (each for trial in trials for each in _candidates(trial, history)):
        with suppress(PatternError):
            upcoming = islice(candidate.upcoming(), _ISSUES_COMPARED)
            found.setdefault(tuple((each.description, each.date) for each in upcoming), candidate)
        if len(found) == MOST_CANDIDATES:
            break
    return list(found.values())


def _candidates(trial: Trial, history: History) -> Iterator[Candidate]:
    replay, text = trial.replay, write_subfields(trial.definition.pairs)
    other_way = Weakness.LAST_BREAKS if replay.ends_in_slip else Weakness.LAST_IS_SLIP
    for issue, weakness in (
        (replay.following, _weakness(trial, history)),
        (replay.otherwise, other_way),
    ):
        if issue:
            by_month = trial.timetable.calendar(issue.date.toordinal()).by_month
            start = start_of(text, issue, history, by_month)
            yield Candidate(text, start, sum(replay.explained), history.given, weakness)


def _weakness(trial: Trial, history: History) -> Weakness | None:
    replay, issues = trial.replay, history.issues[trial.begins :]
    if trial.is_last_resort:
        return Weakness.NO_PATTERN
    if len(history.issues) == 1 or not issues[-1].when or trial.definition.irregular:
        return Weakness.STATED_ONLY
    next_day = replay.following.date.toordinal() if replay.following else issues[-1].when
    is_short = next_day - issues[0].when < _YEAR or len(issues) < _FEW_ISSUES
    one_volume = len(history.levels) > 1 and issues[0].numbers[0] == issues[-1].numbers[0]
    tests = {
        Weakness.FEW_EXPLAINED: sum(replay.explained) < _MOSTLY * history.given,
        Weakness.LAST_IS_SLIP: replay.ends_in_slip,
        Weakness.LAST_BREAKS: replay.costs[-1] >= penalties.BREAK,
        Weakness.RECENT_CHANGE: is_short and trial.begins > 0,
        Weakness.SHORT: is_short,
        Weakness.NO_VOLUME_CHANGE: one_volume and not history.levels[0].unit,
        Weakness.DATES_GUESSED: trial.timetable.guessed,
    }
    return next((weakness for weakness, holds in tests.items() if holds), None)
