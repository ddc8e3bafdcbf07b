"""Holds the helpers that management commands share."""

from argparse import ArgumentTypeError
from datetime import date

# The exit status of an import or export that did all but what it reports.
SOMETHING_LEFT_OUT = 3


def iso_date(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError as error:
        raise ArgumentTypeError(f"{text!r} is not a date. Write it as 2027-12-31.") from error
