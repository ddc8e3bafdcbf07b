"""Finds how far into a list of predicted issues a title's imported items reach."""

from collections.abc import Mapping, Sequence
from datetime import date

from serials import prediction
from serials.designation import Designation
from serials.models import Issue
from serials.prediction import years_in

Numbers = tuple[str, ...]
NOWHERE = -1


class PredictedIssues:
    """Matches items with predicted issues more loosely than opening does, as Aleph's were typed."""

    def __init__(self, issues: Sequence[prediction.Issue], *, dated: bool) -> None:
        self.issues, self.dated = issues, dated
        self._places: dict[Numbers, list[int]] = {}
        self._volumes: dict[Numbers, list[int]] = {}
        for place, issue in enumerate(issues):
            for numbers in _numbers(issue.subfields):
                self._places.setdefault(numbers, []).append(place)
                if len(numbers) > 1:
                    self._volumes.setdefault(numbers[:1], []).append(place)

    def reach(self, held: Sequence[Issue]) -> int:
        """Return the place of the last predicted issue that these include or have passed."""
        places = [(issue, self._last_place(issue)) for issue in held]
        last = max((place for _issue, place in places), default=NOWHERE)
        dated = [each for each in held if each.predicted or years_in(each.values.get("i", ""))]
        if not (dated and self.dated):
            return last
        latest = max(dated, key=lambda issue: issue.date)
        if any(place > NOWHERE and each.date.year >= latest.date.year for each, place in places):
            return last
        # The latest items are numbered in some other way, so their dates must do.
        return max(last, sum(_is_by(each.date, latest) for each in self.issues) - 1)

    def _last_place(self, issue: Issue) -> int:
        found = [NOWHERE]
        for numbers in _numbers(issue.values):
            alike = self._in_its_years(self._places.get(numbers, []), issue, len(numbers) > 1)
            if alike:
                found.append(min(alike, key=lambda n: abs(self.issues[n].date - issue.date)))
            found += self._in_its_years(self._volumes.get(numbers, []), issue, True)
        return max(found)

    def _in_its_years(self, places: list[int], issue: Issue, has_volume: bool) -> list[int]:
        """Keep the places whose year fits the issue's, because numbers may restart each year.

        A volume may run over New Year, so it has a year's slack.
        """
        years = years_in(issue.values.get("i", "")) or [issue.date.year] * issue.predicted
        if not years or not self.dated:
            return places
        slack = int(has_volume or not issue.values.get("i"))
        return [n for n in places if years[0] - slack <= self._year(n) <= years[-1] + slack]

    def _year(self, place: int) -> int:
        issue = self.issues[place]
        return (years_in(issue.subfields.get("i", "")) or [issue.date.year])[0]


def _numbers(values: Mapping[str, str]) -> list[Numbers]:
    """List the numbers that an issue covers, without a year that was typed as the volume."""
    designation = Designation(values)
    numbering = designation.numbering
    skipped = int(len(numbering) > 1 and numbering[0] == values.get("i"))
    return [numbers[skipped:] for numbers in designation.numbers]


def _is_by(day: date, issue: Issue) -> bool:
    """Say whether a predicted day is no later than the issue.

    An estimated date is the earliest that the issue can have, or its month's first day.
    """
    if issue.predicted:
        return day <= issue.date
    if "j" in issue.values and "k" not in issue.values:
        return day.replace(day=1) <= issue.date
    return day < issue.date
