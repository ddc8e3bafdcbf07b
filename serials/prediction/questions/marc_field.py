"""This module edits single subfields of a MARC field without disturbing the others."""

from typing import Any

from ..captions import Caption, read_captions
from ..pattern_note import Note, read_note
from ..subfields import read_subfields, write_subfields

Answers = dict[str, Any]

_ORDER = "abcdefghijklmwxy3"
_QUALIFIERS = "uvz"
_NUMBERED = "abcdefgh"


class Field:
    def __init__(self, text: str) -> None:
        self.pairs = read_subfields(text)

    def __str__(self) -> str:
        return write_subfields(self.pairs)

    @property
    def captions(self) -> tuple[Caption, ...]:
        return read_captions(self.pairs)

    @property
    def note(self) -> Note:
        return read_note(self.pairs)

    def put_note(self, note: Note) -> None:
        if note != self.note:
            self.remove("n")
            self.pairs += [("n", str(note))] if str(note) else []

    def get(self, code: str) -> str:
        return next((value for each, value in self.pairs if each == code), "")

    def put(self, code: str, value: str) -> None:
        place = self._place_of(code)
        if not value:
            self.remove(code)
        elif place is None:
            self.add(code, value)
        else:
            self.pairs[place] = (code, value)

    def add(self, code: str, value: str) -> None:
        later = _ORDER[_ORDER.index(code) + 1 :]
        place = next((n for n, pair in enumerate(self.pairs) if pair[0] in later), len(self.pairs))
        self.pairs.insert(place, (code, value))

    def remove(self, code: str) -> None:
        """Removes a subfield, and with a caption also its $u, $v and $z."""
        gone = self._qualifiers_of(code)
        self.pairs = [p for n, p in enumerate(self.pairs) if p[0] != code and n not in gone]

    def qualify(self, owner: str, code: str, value: str) -> None:
        """Set the $u or $v that belongs to a caption."""
        place, owned = self._place_of(owner), self._qualifiers_of(owner)
        existing = next((n for n in owned if self.pairs[n][0] == code), None)
        if existing is not None:
            self.pairs[existing : existing + 1] = [(code, value)] if value else []
        elif value and place is not None:
            earlier = [n for n in owned if self.pairs[n][0] < code]
            self.pairs.insert(max([place, *earlier]) + 1, (code, value))

    def _place_of(self, code: str) -> int | None:
        return next((n for n, pair in enumerate(self.pairs) if pair[0] == code), None)

    def _qualifiers_of(self, owner: str) -> list[int]:
        places, current = [], ""
        for place, (code, _value) in enumerate(self.pairs):
            current = code if code in _NUMBERED else current
            if current == owner and code in _QUALIFIERS:
                places.append(place)
        return places
