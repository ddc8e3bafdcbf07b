"""This module says a pattern in plain words, such as "Monthly; 12 numbers a volume." """

from collections.abc import Iterable, Iterator

from .captions import Caption
from .frequencies import BY_WEEKS, FREQUENCIES
from .pattern_definition import UNSEEN_VOLUME, Definition
from .public_holidays import country_name
from .regularity import Code, NumberRule
from .translation import _


def sentence_for(definition: Definition) -> str:
    calendar = ", ".join([_frequency(definition), *_exceptions(definition)])
    numbering = ", ".join([*_numbering(definition), *_number_rules(definition)])
    if not numbering:
        return _("%(calendar)s.") % {"calendar": calendar}
    return _("%(calendar)s; %(numbering)s.") % {"calendar": calendar, "numbering": numbering}


def _frequency(definition: Definition) -> str:
    if definition.weeks:
        return _(BY_WEEKS[definition.weeks].name)
    code = "a" if definition.frequency == "1" else definition.frequency
    if code.isdecimal():
        return _("%(count)s issues a year") % {"count": int(code)}
    return _(FREQUENCIES[code].name) if code else _("On fixed dates")


def _exceptions(definition: Definition) -> Iterator[str]:
    regularity = definition.regularity
    for codes, on_days, in_periods in (
        (regularity.published, _("on %(dates)s"), _("in %(dates)s")),
        (regularity.omitted, _("except on %(dates)s"), _("except in %(dates)s")),
    ):
        for phrase, is_day in ((on_days, True), (in_periods, False)):
            if names := [_code(code) for code in codes if code.is_day == is_day]:
                yield phrase % {"dates": _listed(names)}
    if regularity.holidays:
        country, _hyphen, region = regularity.holidays.partition("-")
        place = f"{country_name(country)}, {region}" if region else country_name(country)
        yield _("not on public holidays (%(place)s)") % {"place": place}
    if regularity.combined:
        groups = ("/".join(map(_code, group)) for group in regularity.combined)
        yield _("with %(dates)s combined") % {"dates": _listed(groups)}
    if regularity.split_year:
        yield _("dated with two years")


def _numbering(definition: Definition) -> Iterator[str]:
    if definition.has_volumes:
        yield from _volume(definition, *definition.levels[:2])
        for caption in definition.levels[2:]:
            if caption.size and caption.size > 1:
                yield _("each in %(count)s parts") % {"count": caption.size}
    elif definition.levels:
        yield _("numbered continuously")
    if definition.alternatives:
        yield _("with a second, running number")


def _volume(definition: Definition, top: Caption, second: Caption) -> Iterator[str]:
    if second.size == 1:
        yield _("one number a volume")
    elif second.size and (top is UNSEEN_VOLUME or top.unit):
        yield _("numbered in runs of %(count)s") % {"count": second.size}
    elif second.size:
        yield _("%(count)s numbers a volume") % {"count": second.size}
    points = {"dates": _listed(_change(*point) for point in definition.changes)}
    if len({point for point in definition.changes if point[0] <= 12 and not point[1]}) == 12:
        points = {"dates": _("month")}
    if second.continuity == "c":
        yield _("numbered continuously")
        if definition.changes:
            yield _("with a new volume each %(dates)s") % points
    elif definition.changes:
        yield _("restarting each %(dates)s") % points
    elif second.continuity:
        yield _("restarting with each volume")


def _number_rules(definition: Definition) -> Iterator[str]:
    for action, phrase in (
        ("p", _("using only numbers %(numbers)s")),
        ("o", _("skipping number %(numbers)s")),
        ("c", _("with numbers %(numbers)s combined")),
    ):
        if spans := [
            _span(rule) for rule in definition.regularity.numbers if rule.action == action
        ]:
            yield phrase % {"numbers": _listed(spans)}


def _span(rule: NumberRule) -> str:
    return str(rule.first) if rule.first == rule.last else f"{rule.first}/{rule.last}"


def _change(code: int, day: int) -> str:
    return _code(Code(month=code, day=day)) if code <= 12 else _season(code)


def _code(code: Code) -> str:
    if code.year or code.season:
        return str(code.year) if code.year else _season(code.season)
    if code.week_of_year:
        return _("week %(week)s of the year") % {"week": code.week_of_year}
    words = {
        "month": _month(code.month) if code.month else _("each month"),
        "day": code.day,
        "nth": _nth(code.week) if code.week else "",
        "weekday": _weekday(code.weekday or 0),
    }
    if code.day:
        return (_("%(day)s %(month)s") if code.month else _("day %(day)s of the month")) % words
    if code.weekday is None:
        return (_("the %(nth)s week of %(month)s") if code.week else "%(month)s") % words
    if code.week:
        return _("the %(nth)s %(weekday)s of %(month)s") % words
    return (_("every %(weekday)s in %(month)s") if code.month else "%(weekday)s") % words


def _listed(names: Iterable[str]) -> str:
    *others, last = list(names) or [""]
    if not others:
        return last
    return _("%(others)s and %(last)s") % {"others": ", ".join(others), "last": last}


def _month(month: int) -> str:
    return (
        *(_("January"), _("February"), _("March"), _("April"), _("May"), _("June"), _("July")),
        *(_("August"), _("September"), _("October"), _("November"), _("December")),
    )[month - 1]


def _season(season: int) -> str:
    return {21: _("spring"), 22: _("summer"), 23: _("autumn"), 24: _("winter")}[season]


def _weekday(weekday: int) -> str:
    working = (_("Monday"), _("Tuesday"), _("Wednesday"), _("Thursday"), _("Friday"))
    return (*working, _("Saturday"), _("Sunday"))[weekday]


def _nth(week: int) -> str:
    forwards = {1: _("first"), 2: _("second"), 3: _("third"), 4: _("fourth"), 5: _("fifth")}
    return (forwards | {97: _("third-last"), 98: _("second-last"), 99: _("last")})[week]
