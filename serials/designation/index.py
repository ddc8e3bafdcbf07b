from collections.abc import Iterable, Iterator
from typing import Generic, Protocol, TypeVar

from serials.designation.value import Designation


class Designated(Protocol):
    @property
    def designation(self) -> Designation: ...


Row = TypeVar("Row", bound=Designated)


class IssueIndex(Generic[Row]):
    """An index finds an issue among those of one title without comparing it with each of them."""

    def __init__(self, issues: Iterable[Row] = ()) -> None:
        self._by_number: dict[object, list[tuple[Designation, Row]]] = {}
        for issue in issues:
            self.add(issue)

    def add(self, issue: Row, designation: Designation | None = None) -> None:
        designation = designation or issue.designation
        for numbers in designation.numbers:
            self._by_number.setdefault(numbers, []).append((designation, issue))

    def twin_of(self, wanted: Designation, *, by_date: bool = False) -> Row | None:
        return next(self.twins_of(wanted, by_date=by_date), None)

    def twins_of(self, wanted: Designation, *, by_date: bool = False) -> Iterator[Row]:
        for numbers in wanted.numbers:
            for designation, issue in self._by_number.get(numbers, ()):
                if wanted.is_same_issue(designation, by_date=by_date):
                    yield issue
