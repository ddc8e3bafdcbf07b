from serials.exchange.sources import Source
from serials.services.importing.plan import Part
from serials.services.importing.run import Run


def plan(source: Source, run: Run) -> list[Part] | None:
    return None
