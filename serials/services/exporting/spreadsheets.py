from pathlib import Path

from serials.exchange.spreadsheets.templates import TEMPLATES, template

__all__ = ["TEMPLATES", "export", "template"]


def export(folder: Path) -> list[str]:
    return []
