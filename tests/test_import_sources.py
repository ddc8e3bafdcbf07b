import zipfile
from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from library.models import Patron, Role
from serials.exchange import sources
from serials.models import ImportJob
from serials.services.importing import import_files

pytestmark = pytest.mark.django_db
PATRONS = "Z303_REC_KEY\tZ303_NAME\nP1\tAnke\n"


def zipped(path, members):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return path


def reasons(*paths):
    return [(each.file, each.reason) for each in import_files(paths).rejected]


def test_a_zip_is_read_without_its_litter_and_writes_nowhere_else(tmp_path):
    members = {"../../z303.tsv": PATRONS, "__MACOSX/._z303.tsv": "x", "a/.DS_Store": "x", "a/": ""}
    assert reasons(zipped(tmp_path / "move.zip", members)) == []
    assert (Patron.objects.get().name, list(tmp_path.parent.glob("z303*"))) == ("Anke", [])


def test_a_zip_that_expands_too_far_is_refused_unread(tmp_path):
    bomb = zipped(tmp_path / "big.zip", {"z16.seqaa": b" " * 30 * sources.MEGABYTE})
    [(file, reason)] = reasons(bomb)
    assert (file, "It unpacks to 30 MB" in reason) == ("big.zip", True)


def test_nested_damaged_and_empty_containers_are_named(tmp_path):
    inner = zipped(tmp_path / "inner.zip", {"z303.tsv": PATRONS})
    outer = zipped(tmp_path / "outer.zip", {"inner.zip": inner.read_bytes()})
    inner.write_bytes(inner.read_bytes()[:40])
    (tmp_path / "empty").mkdir()
    assert reasons(outer, inner, tmp_path / "empty") == [
        ("outer.zip/inner.zip", "A zip inside a zip is not opened. Unpack it first."),
        ("inner.zip", "This zip file or workbook is damaged or incomplete."),
        ("empty", "It holds no files."),
    ]


def test_progress_rises_to_the_end(tmp_path):
    (tmp_path / "z303.tsv").write_text(
        PATRONS + "".join(f"Q{n}\t{'x' * 150}\n" for n in range(200))
    )
    shares = []
    import_files([tmp_path], progress=shares.append)
    assert (shares == sorted(shares), len(shares) > 2, shares[-1]) == (True, True, 1)


def test_an_upload_past_the_limit_is_refused(manager, settings, tmp_path):
    settings.LARGEST_UPLOAD = 100
    with zipped(tmp_path / "a.zip", {"z303.tsv": PATRONS}).open("rb") as file:
        assert manager.post(reverse("import"), {"files": file}).status_code == 413
    assert not ImportJob.objects.exists()


def test_a_silent_job_shows_as_interrupted(manager):
    job = ImportJob.objects.create(
        names="a.mrc", state="importing", heard_at=timezone.now() - timedelta(minutes=1)
    )
    assert "running it again adds only what is missing" in manager.get(job.get_absolute_url()).text


def test_limited_staff_neither_import_nor_export(log_in):
    client = log_in(Role.MANAGER, "LAW")
    assert [
        client.get(url).status_code for url in (reverse("import"), reverse("export", args=["csv"]))
    ] == [403, 403]
