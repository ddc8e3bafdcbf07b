import os
import shutil
import subprocess
import sys
from pathlib import Path
from zipfile import ZipFile

import pytest

ROOT = Path(__file__).resolve().parent.parent
PACKAGES = ["serialdesk", "serials", "circulation", "library"]


def files(folder, pattern="*"):
    return {path.relative_to(folder) for path in folder.rglob(pattern) if path.is_file()}


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """The folder holds an unpacked wheel, which was built offline from the sdist."""
    scratch = tmp_path_factory.mktemp("packaging")
    source = scratch / "source"
    for name in [*PACKAGES, "templates", "static"]:
        shutil.copytree(ROOT / name, source / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ["pyproject.toml", "setup.py", "requirements.txt", "README.md", "LICENSE"]:
        shutil.copy(ROOT / name, source)
    build = [sys.executable, "-m", "build", "--no-isolation", "--outdir", scratch, source]
    subprocess.run(build, cwd=scratch, check=True)
    with ZipFile(next(scratch.glob("*.whl"))) as wheel:
        wheel.extractall(scratch / "installed")
    return scratch / "installed"


def test_a_wheel_holds_all_that_the_checkout_serves(installed):
    app = installed / "serialdesk"
    assert files(app / "templates") == files(ROOT / "templates", "[!.]*")
    assert files(app / "static") == files(ROOT / "static", "[!.]*")
    assert (app / "locale/de/LC_MESSAGES/django.mo").is_file()
    for package in PACKAGES:
        assert files(installed / package, "*.py") == files(ROOT / package, "*.py")

    fetch = (
        "import django, serialdesk; django.setup(); from django.test import Client;"
        "client = Client(HTTP_HOST='localhost');"
        "print(serialdesk.__file__, client.get('/admin/login/').text);"
        "print(client.get('/static/css/serialdesk.css').getvalue())"
    )
    environment = {
        "DJANGO_SETTINGS_MODULE": "serialdesk.settings",
        "SERIALDESK_DATA_DIR": str(installed.parent / "data"),
        "PATH": os.environ["PATH"],
    }
    output = subprocess.check_output(
        [sys.executable, "-c", fetch], cwd=installed, env=environment, text=True
    )
    assert output.startswith(str(app))
    assert output.count("css/admin.css") == 1
    assert "--accent" in output


def test_the_checkout_overrides_the_admin_sites_templates(admin_client):
    assert admin_client.get("/admin/").text.count("css/admin.css") == 1
