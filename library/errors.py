class Refusal(Exception):
    """A change that the rules do not allow. The message tells staff why, and what to do."""

    def __init__(self, message: object, *, field: str | None = None) -> None:
        super().__init__(str(message))
        self.field = field
