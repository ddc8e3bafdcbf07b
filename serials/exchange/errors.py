class ExchangeError(Exception):
    """A file's data cannot be taken in. The message is written for staff."""


class UnreadableFile(ExchangeError):
    """The file, or the rest of it, cannot be read."""


class DamagedRecord(ExchangeError):
    """One record cannot be used. The others can."""
