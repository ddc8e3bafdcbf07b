"""Code outside the engine uses only what the engine exports."""

import ast
from pathlib import Path

from serials import prediction
from serials.prediction import questions

ENGINE = Path(prediction.__file__).parent
EXPORTS = {package.__name__: package.__all__ for package in (prediction, questions)}


def names_imported_from_the_engine():
    for path in ENGINE.parent.rglob("*.py"):
        source = path.read_text("utf-8")
        if ENGINE in path.parents or "serials.prediction" not in source:
            continue
        for node in ast.walk(ast.parse(source)):
            if isinstance(node, ast.ImportFrom) and str(node.module).startswith(
                "serials.prediction"
            ):
                yield from ((node.module, alias.name) for alias in node.names)


def test_only_exports_are_imported():
    used = set(names_imported_from_the_engine())
    assert ("serials.prediction", "parse_pattern") in used
    assert {(module, name) for module, name in used if name not in EXPORTS.get(module, ())} == set()
