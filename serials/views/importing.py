import tempfile
from pathlib import Path

from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from library.access import StaffRequest, requires
from library.models import Role
from serials.services.importing import import_files


@requires(Role.MANAGER)
def upload(request: StaffRequest) -> HttpResponse:
    if request.method != "POST":
        return render(request, "importing/upload.html")
    files = request.FILES.getlist("files")
    if not files:
        return render(request, "importing/upload.html", {"error": _("Choose a file first.")})
    with tempfile.TemporaryDirectory() as folder:
        paths = []
        for place, file in enumerate(files):
            paths.append(Path(folder, str(place), file.name or "upload"))
            paths[-1].parent.mkdir()
            with paths[-1].open("wb") as copy:
                copy.writelines(file.chunks())
        report = import_files(paths, by=request.user)
    return render(request, "importing/upload.html", {"report": report})
