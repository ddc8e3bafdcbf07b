"""This module defines PatternError, which the engine raises for a pattern that it cannot use."""


class PatternError(ValueError):
    """A pattern, start or schedule cannot predict, and the message says how to mend it.

    `subfield` is "$y" or the name of a Schedule field. `in_start` is true when the fault is in the
    starting values.
    """

    def __init__(self, subfield: str, message: str, in_start: bool = False) -> None:
        super().__init__(subfield, message, in_start)
        self.subfield = subfield
        self.message = message
        self.in_start = in_start

    def __str__(self) -> str:
        if self.subfield.startswith("$"):
            return f"{self.subfield}: {self.message}"
        return self.message


def start_error(code: str, message: str) -> PatternError:
    return PatternError(f"${code}", message, in_start=True)
