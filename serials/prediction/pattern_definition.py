"""This module reads an 853 into its captions, frequency and rules, and checks that they agree."""

import re
from collections import Counter
from dataclasses import dataclass, replace

from .calendar import steps_by_month
from .calendar_change import read_changes
from .captions import ALTERNATIVE, CAPTION_CODES, ENUMERATION, Caption, read_captions
from .errors import PatternError
from .frequencies import BY_WEEKS, IRREGULAR, RHYTHMS, Rhythm, rhythm_of
from .pattern_note import read_note
from .public_holidays import known_place
from .regularity import Regularity, read_regularity
from .translation import _

# Stands above numbers that restart although the pattern shows no volume.
UNSEEN_VOLUME = Caption("", "")
_NEW_YEAR = ((1, 0),)


@dataclass(frozen=True)
class Definition:
    """Holds what a checked 853 says.

    `levels` count the issues, highest first, and `alternatives` are further such numberings.
    """

    pairs: tuple[tuple[str, str], ...]
    captions: tuple[Caption, ...]
    frequency: str
    rhythm: Rhythm
    regularity: Regularity
    changes: tuple[tuple[int, int], ...]
    levels: tuple[Caption, ...]
    alternatives: tuple[tuple[Caption, ...], ...]

    @property
    def irregular(self) -> bool:
        return self.frequency in IRREGULAR

    @property
    def weeks(self) -> int:
        """Gives the step in weeks if the note sets one, and otherwise 0."""
        return self.rhythm.days // 7 if self.rhythm.days // 7 in BY_WEEKS else 0

    @property
    def has_volumes(self) -> bool:
        return len(self.levels) > 1

    @property
    def stands_still(self) -> bool:
        """Says whether the dates stay as they are, as for an irregular serial that has numbers."""
        return self.irregular and bool(self.levels or self.alternatives)

    @property
    def chronology(self) -> tuple[Caption, ...]:
        return tuple(each for each in self.captions if each.unit and each not in self.levels)

    def caption_of(self, *units: str) -> Caption | None:
        """Returns the caption that dates an issue in one of `units`, preferring $i-$l to $a-$h."""
        return next((each for each in reversed(self.captions) if each.unit in units), None)


def define(pairs: tuple[tuple[str, str], ...]) -> Definition:
    _check_subfields(pairs)
    captions = read_captions(pairs)
    if not any(caption.unit or caption.code in ENUMERATION + ALTERNATIVE for caption in captions):
        raise PatternError("$a", _("Add a caption for the numbering or the date, such as no."))
    frequency = dict(pairs).get("w", "").lower()
    regularity = read_regularity(value for code, value in pairs if code == "y" and value)
    changes = read_changes(value for code, value in pairs if code == "x")
    note = read_note(pairs)
    rhythm = rhythm_of(frequency, regularity, note.weeks)
    # A monthly does not lose an issue because the first of the month is a holiday.
    if note.country and not steps_by_month(rhythm, regularity):
        regularity = replace(regularity, holidays=known_place(note.country, note.region))
    counted, alternatives = _numbering(captions)
    levels = _with_volume(counted, captions, bool(changes))
    definition = Definition(
        pairs, captions, frequency, rhythm, regularity, changes, levels, alternatives
    )
    _check_number_rules(definition)
    if definition.irregular:
        return _without_calendar(definition)
    if not changes and _turns_with_year(definition):
        definition = replace(definition, changes=_NEW_YEAR)
    _check_sizes(definition)
    return definition


def _check_subfields(pairs: tuple[tuple[str, str], ...]) -> None:
    for code, times in Counter(code for code, value in pairs).items():
        if times > 1 and code in CAPTION_CODES + "w":
            raise PatternError(f"${code}", _("This subfield occurs twice. Remove one."))
    for code, value in pairs:
        if code == "u" and not re.fullmatch("(?!0+$)[0-9]{1,4}|var|und|", value.lower()):
            message = _("“%(value)s” is not a count. Write a number from 1 to 9999, var or und.")
            raise PatternError("$u", message % {"value": value})
        if code == "v" and value.lower() not in ("r", "c", ""):
            message = _("Write r if the numbers restart or c if they continue, not “%(value)s”.")
            raise PatternError("$v", message % {"value": value})


def _numbering(
    captions: tuple[Caption, ...],
) -> tuple[list[Caption], tuple[tuple[Caption, ...], ...]]:
    numbers = [
        each for each in captions if not each.unit and each.code in ENUMERATION + ALTERNATIVE
    ]
    counted = [each for each in numbers if not each.is_alternative]
    running = [each for each in numbers if each.is_alternative and each.code in ENUMERATION]
    if len(counted) > 2 and counted[-1].continuity == "c" and not counted[-1].size:
        running.append(counted.pop())
    alternative = [each for each in numbers if each.code in ALTERNATIVE]
    if len(alternative) == 2 and not alternative[1].size:
        alternative.pop()
    schemes = [(each,) for each in running] + ([tuple(alternative)] if alternative else [])
    return counted, tuple(schemes)


def _with_volume(
    counted: list[Caption], captions: tuple[Caption, ...], has_changes: bool
) -> tuple[Caption, ...]:
    """Put the year, or an unseen volume, above a first number that is not the top level."""
    if not counted:
        return ()
    first = counted[0]
    dates = [caption for caption in captions if caption.unit]
    if dates and dates[0].unit == "year" and dates[0].code < first.code:
        own_year = len(dates) == 1 or any(caption.unit == "year" for caption in dates[1:])
        return (dates[0] if own_year else UNSEEN_VOLUME, *counted)
    if first.code == "a":
        restarts = first.continuity == "r" and bool(dates) and len(counted) == 1
    else:
        restarts = bool(first.size or has_changes or (first.continuity == "r" and dates))
    return (UNSEEN_VOLUME, *counted) if restarts else tuple(counted)


def _turns_with_year(definition: Definition) -> bool:
    if not definition.has_volumes:
        return False
    top, second = definition.levels[:2]
    year = definition.caption_of("year")
    if top is UNSEEN_VOLUME:
        return not second.size or bool(year and year.code < second.code)
    return top.unit == "year" and (not second.size or bool(definition.caption_of("day")))


def _without_calendar(definition: Definition) -> Definition:
    """Gives an irregular serial a step of its smallest date unit, for when it has no numbers."""
    steps = {"day": "d", "week": "w", "month": "m", "season": "q"}
    step = next((code for unit, code in steps.items() if definition.caption_of(unit)), "a")
    regularity = Regularity(
        numbers=definition.regularity.numbers, split_year=definition.regularity.split_year
    )
    return replace(definition, rhythm=RHYTHMS[step], regularity=regularity, changes=())


def _check_sizes(definition: Definition) -> None:
    listed = {rule.level for rule in definition.regularity.numbers if rule.action == "p"}
    for depth, caption in enumerate(definition.levels[1:]):
        if caption.size or ENUMERATION.index(caption.code) + 1 in listed:
            continue
        if depth:
            message = _("Add after $%(code)s how many of these make one of the level above.")
        elif not definition.changes:
            message = _(
                "Add after $%(code)s how many numbers make a volume, or say in $x when the "
                "volume changes."
            )
        else:
            continue
        raise PatternError("$u", message % {"code": caption.code})


def _check_number_rules(definition: Definition) -> None:
    codes = {caption.code for caption in definition.levels}
    for rule in definition.regularity.numbers:
        if ENUMERATION[rule.level - 1] not in codes:
            message = _("There is no numbering at level %(level)s. Correct the digit after e.")
            raise PatternError("$y", message % {"level": rule.level})
