import re
from pathlib import Path

TEMPLATES = Path(__file__).resolve().parent.parent / "templates"
WIDEST = 100
TAG = r"\{%(?:(?!%\}).)*%\}"
# Django reads no tag across lines, and a line break would change an attribute's value.
UNBREAKABLE = re.compile(rf'{TAG}|(?:<\w+ )?[\w-]+="(?>{TAG}|[^"])*">?')


def test_a_long_line_holds_nothing_but_one_tag_or_attribute():
    pages = sorted(TEMPLATES.rglob("*.html"))
    too_long = [
        f"{page.relative_to(TEMPLATES)}:{number}"
        for page in pages
        for number, line in enumerate(page.read_text("utf-8").splitlines(), 1)
        if len(line) > WIDEST and not UNBREAKABLE.fullmatch(line.strip())
    ]
    assert pages
    assert too_long == []
