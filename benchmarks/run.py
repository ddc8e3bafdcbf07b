"""Measures Serialdesk on an invented library. docs/performance.md gives the method."""

import argparse
import json
import os
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import django

PARTS = ("prediction", "pages", "claims", "opening", "import")


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--json", action="store_true", help="print the figures as JSON")
    parser.add_argument("--scale", type=float, default=1, help="0.1 for a quick trial")
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS, help="measure these")
    options = parser.parse_args()
    if not 0.02 <= options.scale <= 10:
        parser.error("--scale must be between 0.02 and 10")
    return options


def set_up_django(folder: Path) -> None:
    """Start Django on a scratch folder, keeping only the address of a PostgreSQL server."""
    sys.path[0] = str(Path(__file__).resolve().parent.parent)
    for name in [name for name in os.environ if name.startswith("SERIALDESK_")]:
        del os.environ[name]
    if os.environ.get("DATABASE_URL", "").startswith("sqlite"):
        del os.environ["DATABASE_URL"]
    os.environ["SERIALDESK_DATA_DIR"] = str(folder)
    os.environ["DJANGO_SETTINGS_MODULE"] = "benchmarks.settings"
    django.setup()


def main() -> None:
    options = arguments()
    with TemporaryDirectory(prefix="serialdesk-benchmark-") as folder:
        set_up_django(Path(folder))
        from benchmarks.suite import measure

        figures = []
        for figure in measure(options.only, options.scale):
            figures.append(figure.as_json())
            if not options.json:
                print(figure, flush=True)
    if options.json:
        print(json.dumps(figures, indent=2))


if __name__ == "__main__":
    main()
