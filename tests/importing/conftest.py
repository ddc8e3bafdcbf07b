import pytest

from serials.services.importing import import_files
from tests.importing.marc import iso


@pytest.fixture
def marc_file(tmp_path):
    def write(*records, name="serials.mrc"):
        path = tmp_path / name
        path.write_bytes(b"".join(r if isinstance(r, bytes) else iso(r) for r in records))
        return path

    return write


@pytest.fixture
def load(db, marc_file):
    return lambda *records, **options: import_files([marc_file(*records)], **options)
