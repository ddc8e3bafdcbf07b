import pytest
from openpyxl import Workbook

from serials.services.importing import import_files


@pytest.fixture
def load(db, today, tmp_path):
    """load(subscriptions="Title,ISSN\\n...") imports subscriptions.csv."""

    def load_files(choices=None, **files):
        for name, content in files.items():
            data = content if isinstance(content, bytes) else content.encode()
            (tmp_path / f"{name}.csv").write_bytes(data)
        return import_files([tmp_path / f"{name}.csv" for name in files], choices=choices)

    return load_files


@pytest.fixture
def workbook(db, today, tmp_path):
    def save(change=lambda book: None, **sheets):
        book = Workbook()
        book.remove(book.active)
        for name, rows in sheets.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
        change(book)
        book.save(tmp_path / "book.xlsx")
        return tmp_path / "book.xlsx"

    return save
