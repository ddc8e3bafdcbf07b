"""This module combines calendars with numberings, ranks them and says how sure the best are."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from itertools import islice

from ..captions import CAPTION_CODES, NO_NUMBERING
from ..errors import PatternError
from ..frequencies import IRREGULAR
from ..pattern_definition import Definition, define
from ..subfields import read_subfields, write_subfields
from . import penalties
from .calendar_proposals import timetables_for
from .candidate import Candidate, Weakness
from .history import History, history_of
from .history_entries import Pairs
from .next_issue_date import start_of
from .numbering_proposals import Counting, countings_for
from .predicted_issues import Tracks
from .replay import Replay, Replayer
from .timetable import Timetable

MOST_CANDIDATES = 4

_LEARNED_CODES = CAPTION_CODES + "uvzwxy"
_MOSTLY = 0.75
_FEW_ISSUES = 4
_YEAR = 360
_ISSUES_COMPARED = 60


@dataclass(frozen=True)
class Trial:
    """Holds a pattern with its replay. The pattern is taken to hold from issue `begins` on."""

    definition: Definition
    timetable: Timetable
    replay: Replay
    cost: float
    begins: int
    stated: bool


def learn_pattern(issues: Sequence[str], captions: str | None = None) -> list[Candidate]:
    """Returns the patterns that would have produced these 863 texts, best first, if any fits."""
    hints: Pairs = []
    with suppress(PatternError):
        hints = read_subfields(captions or "")
    history = history_of(issues, hints)
    if history is None:
        return []
    trials = sorted(_trials(history, hints), key=lambda trial: trial.cost)
    fitting = [trial for trial in trials if _fits(trial, history)]
    close = [trial for trial in fitting if trial.cost <= fitting[0].cost + penalties.BREAK]
    return _distinct(close or _irregular(history, hints), history)


def _trials(history: History, hints: Pairs) -> Iterator[Trial]:
    anchor = history.issues[-1].when or date.today().toordinal()
    for timetable in timetables_for(history, hints):
        countings: list[Counting] = []
        with suppress(PatternError):
            countings += countings_for(history, timetable.calendar(anchor), hints)
        for counting in countings:
            with suppress(PatternError):
                yield _trial(history, hints, timetable, counting)


def _irregular(history: History, hints: Pairs) -> list[Trial]:
    """Tries an irregular pattern only if the given $w says so, since any issues would fit it."""
    frequency = dict(hints).get("w", "").lower()
    sizes = {
        level.code: (str(level.size or max(s.spans[level.code][1] for s in history.issues)), "")
        for level in history.levels[1:]
    }
    if frequency in IRREGULAR:
        with suppress(PatternError):
            definition = define(_pairs(history, hints, Timetable(frequency), Counting(sizes)))
            timetable = Timetable("a")
            track = Tracks(definition, timetable, history).starting_at(len(history.issues) - 1)
            replay = Replay(explained=[True], following=track.at(1) if track else None)
            return [Trial(definition, timetable, replay, 0, 0, stated=True)]
    return []


def _trial(history: History, hints: Pairs, timetable: Timetable, counting: Counting) -> Trial:
    pairs = _pairs(history, hints, timetable, counting)
    definition = define(pairs)
    replay = Replayer(Tracks(definition, timetable, history)).replay()
    cost, begins = penalties.weigh(replay.costs)
    ignored = [pair for pair in hints if pair[0] in "uvwxy" and pair not in pairs]
    cost += timetable.complexity + counting.complexity + penalties.HINT_IGNORED * len(ignored)
    cost += penalties.VOLUME_OVERFULL * _overfills(definition, history)
    stated = timetable.frequency == dict(hints).get("w", "").lower()
    return Trial(definition, timetable, replay, cost, begins, stated or len(history.issues) == 1)


def _overfills(definition: Definition, history: History) -> bool:
    """Says whether a volume runs over $u by more than the one issue that a 53rd week explains."""
    level = definition.levels[1] if definition.has_volumes else None
    if not level or not level.size or level.continuity != "r" or definition.regularity.numbers:
        return False
    return any(seen.spans[level.code][0] > level.size + 1 for seen in history.steady[-12:-1])


def _pairs(
    history: History, hints: Pairs, timetable: Timetable, counting: Counting
) -> tuple[tuple[str, str], ...]:
    """Builds the 853 from the captions, the proposals and the other given subfields."""
    kept = [pair for pair in hints if pair[0] not in _LEARNED_CODES]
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
    return 2 * sum(explained) > len(explained) and (not trial.begins or sum(explained) >= 3)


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
    if len(history.issues) == 1 or not issues[-1].when or trial.definition.irregular:
        return Weakness.STATED_ONLY
    unread = history.given - len(history.issues)
    next_day = replay.following.date.toordinal() if replay.following else issues[-1].when
    is_short = next_day - issues[0].when < _YEAR or len(issues) < _FEW_ISSUES
    one_volume = len(history.levels) > 1 and issues[0].numbers[0] == issues[-1].numbers[0]
    tests = {
        Weakness.FEW_EXPLAINED: sum(replay.explained[trial.begins :])
        < _MOSTLY * (len(issues) + unread),
        Weakness.LAST_IS_SLIP: replay.ends_in_slip,
        Weakness.LAST_BREAKS: replay.costs[-1] >= penalties.BREAK,
        Weakness.RECENT_CHANGE: is_short and trial.begins > 0,
        Weakness.SHORT: is_short,
        Weakness.NO_VOLUME_CHANGE: one_volume and not history.levels[0].unit,
        Weakness.DATES_GUESSED: trial.timetable.guessed,
    }
    return next((weakness for weakness, holds in tests.items() if holds), None)
