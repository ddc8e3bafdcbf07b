"""This package reads issues typed as on the cover, such as "v.5 no.3 March 2027"."""

from .cover import Cover, read_cover
from .lines import read_covers
from .numbers import CoverNumber

__all__ = ["Cover", "CoverNumber", "read_cover", "read_covers"]
