class Refusal(Exception):
    """A service raises this when the rules forbid a change. It tells staff why, and what to do."""

    def __init__(self, message: object, *, field: str | None = None) -> None:
        super().__init__(str(message))
        self.field = field
