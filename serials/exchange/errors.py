class ExchangeError(Exception):
    """Data that cannot be taken in. The message is for staff."""


class UnreadableFile(ExchangeError):
    """The file, or the rest of it, cannot be read."""


class DamagedRecord(ExchangeError):
    """One record cannot be used. The others can."""
