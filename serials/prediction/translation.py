"""This module lets an application translate the engine's messages and sentences."""

from collections.abc import Callable

_translator: Callable[[str], str] = str


def set_translator(function: Callable[[str], str]) -> None:
    """Send every message through `function`, which has the signature of gettext."""
    global _translator
    _translator = function


def gettext_noop(message: str) -> str:
    """Marks a message for the catalogue, to be translated later by `_`."""
    return message


def _(message: str) -> str:
    return _translator(message)
