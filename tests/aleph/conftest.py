import pytest

from serials.services.importing import import_files
from tests.aleph.files import SAMPLE


@pytest.fixture
def load(db, today, tmp_path):
    """load(path, z30="...") imports these paths, and this text as z30.txt."""

    def run(*paths, choices=None, **texts):
        for name, text in texts.items():
            (tmp_path / f"{name}.txt").write_bytes(text.encode() if isinstance(text, str) else text)
        written = [tmp_path / f"{name}.txt" for name in texts]
        return import_files([*paths, *written], choices=choices)

    return run


@pytest.fixture
def sample(load):
    return load(SAMPLE)
