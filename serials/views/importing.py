"""These views run the Import page, and serve its sheet templates and exports."""

import zipfile
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from tempfile import TemporaryDirectory, TemporaryFile
from typing import Any

from django.conf import settings
from django.core.exceptions import PermissionDenied
from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from library.access import StaffRequest, View, requires
from library.csv_files import download
from library.errors import Refusal
from library.models import Role
from serials.exchange.sources import PROBLEMS_FILE
from serials.forms.sheets import SheetChoicesForm
from serials.models import ImportJob
from serials.services import import_jobs
from serials.services.exporting import spreadsheets
from serials.services.exporting.files import export_files
from serials.services.file_formats import FORMATS

JOBS_SHOWN = 10


def for_the_whole_library(view: Callable[..., Any]) -> View:
    @requires(Role.MANAGER)
    @wraps(view)
    def guarded(request: StaffRequest, **kwargs: Any) -> Any:
        if request.staff.limit is not None:
            raise PermissionDenied(
                _("Files reach every sublibrary, so this needs staff who are not limited to some.")
            )
        return view(request, **kwargs)

    return guarded


@for_the_whole_library
def upload(request: StaffRequest) -> HttpResponse:
    if request.method == "POST":
        if not (files := request.FILES.getlist("files")):
            raise Refusal(_("Choose a file first."))
        return redirect(import_jobs.receive(files, by=request.user))
    context = {
        "jobs": ImportJob.objects.defer("report", "rejected_rows")[:JOBS_SHOWN],
        "templates": spreadsheets.TEMPLATES,
        "exports": {form: each.label for form, each in reversed(FORMATS.items())},
        "largest_upload": settings.LARGEST_UPLOAD,
    }
    return render(request, "importing/upload.html", context)


@for_the_whole_library
def import_job(request: StaffRequest, job_id: int) -> HttpResponse:
    job = get_object_or_404(ImportJob, pk=job_id)
    if "HX-Request" in request.headers:
        response = render(request, "importing/progress.html", {"job": job})
        response["HX-Refresh"] = "false" if job.is_running else "true"
        return response
    sheets, action = job.report.get("sheets"), request.POST.get("action")
    form = (
        SheetChoicesForm(request.POST if action else None, sheets=sheets)
        if sheets and job.status == ImportJob.State.CHECKED
        else None
    )
    if action == "discard":
        import_jobs.discard(job)
        return redirect("import")
    if action and (form is None or form.is_valid()):
        # An import starts only with the choices whose dry run staff have seen.
        is_as_shown = job.status == ImportJob.State.CHECKED and not (
            form and (form.has_changed() or form.has_open_questions)
        )
        if action == "import" and is_as_shown:
            import_jobs.start(job, ImportJob.State.IMPORTING)
        else:
            import_jobs.start(job, ImportJob.State.CHECKING, form.choices() if form else None)
        return redirect(job)
    return render(request, "importing/job.html", {"job": job, "sheet_form": form})


@for_the_whole_library
def rejected_rows(request: StaffRequest, job_id: int) -> HttpResponse:
    return download("rejected.csv", bytes(get_object_or_404(ImportJob, pk=job_id).rejected_rows))


@for_the_whole_library
def template(request: StaffRequest, slug: str) -> HttpResponse:
    if slug not in spreadsheets.TEMPLATES:
        raise Http404
    return download(f"{slug}.csv", spreadsheets.template(slug))


@for_the_whole_library
def export(request: StaffRequest, form: str) -> FileResponse:
    if form not in FORMATS:
        raise Http404
    packed = TemporaryFile(dir=settings.DATA_DIR)  # noqa: SIM115  the response closes it
    with (
        TemporaryDirectory(dir=settings.DATA_DIR) as folder,
        zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive,
    ):
        problems = export_files(form, Path(folder))
        for path in sorted(Path(folder).iterdir()):
            archive.write(path, path.name)
        if problems:
            archive.writestr(PROBLEMS_FILE, "\r\n".join(problems))
    packed.seek(0)
    name = f"serialdesk-{form}{'-with-problems' if problems else ''}.zip"
    return FileResponse(packed, as_attachment=True, filename=name)
