"""Puts pieces in the order in which they came out, where their numbers alone do not."""

from dataclasses import replace
from datetime import date

from serials.services.statements.pieces import Piece, Point, moved

_WINTER = 4


def winter_comes_first(pieces: list[Piece]) -> bool:
    """Whether Winter 2027 is the issue before Spring 2027."""
    return any(
        piece.day and piece.day < date(piece.first.year or 1, 4, 1)
        for piece in pieces
        if (index := _season_index(piece.first)) and piece.start[index] == _WINTER
    )


def with_winter_first(point: Point) -> Point:
    index = _season_index(point)
    return moved(point, index, point.position[index] % _WINTER + 1) if index else point


def _season_index(point: Point) -> int:
    levels = point.numbering.levels[: len(point.position) - 1]
    return next((index for index, each in enumerate(levels, 1) if each.unit == "season"), 0)


def assign_eras(pieces: list[Piece]) -> None:
    """Numbers that start again, each year or with a new series, begin an era."""
    _guess_missing_years(pieces)
    has_days = all(piece.day for piece in pieces)

    def day_of(piece: Piece) -> date:
        return piece.day if has_days and piece.day else date.min

    era, furthest, eras = 0, None, {}
    for piece in sorted(pieces, key=lambda each: (each.first.year, day_of(each), each.start)):
        if furthest and _starts_again(piece, furthest, day_of(piece) > day_of(furthest)):
            era, furthest = era + 1, None
        if not furthest or piece.end > furthest.end:
            furthest = piece
        eras[piece] = era
    for piece, era in eras.items():
        if era:
            piece.first, piece.last = moved(piece.first, 0, era), moved(piece.last, 0, era)


def _starts_again(piece: Piece, furthest: Piece, on_a_later_day: bool) -> bool:
    if piece.start > furthest.end or piece.first.numbering.levels[0].unit:
        return False
    in_a_later_year = piece.first.year > furthest.last.year
    goes_back = len(piece.first.numbering.levels) == 1 or piece.start[1] < furthest.end[1]
    is_first = piece.start[-1] == 1 and furthest.last.position[-1] > 1
    return (in_a_later_year and goes_back) or (is_first and (in_a_later_year or on_a_later_day))


def _guess_missing_years(pieces: list[Piece]) -> None:
    year = 0
    for piece in sorted(pieces, key=lambda each: (each.start, not each.first.year)):
        if not piece.first.year:
            piece.first = replace(piece.first, year=year)
        if not piece.last.year:
            piece.last = replace(piece.last, year=piece.first.year)
        year = piece.last.year
