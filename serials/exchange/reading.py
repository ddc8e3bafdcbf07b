"""Defines what every reader yields. Positions count records from 1, damaged ones included."""

from dataclasses import dataclass
from typing import Generic, TypeVar

Content = TypeVar("Content", covariant=True)

CHUNK_BYTES = 64 * 1024


@dataclass(frozen=True)
class Found(Generic[Content]):
    position: int
    content: Content


@dataclass(frozen=True)
class Damaged:
    position: int
    reason: str
    row: str = ""
