"""Reads from a request which action was asked for, and with which values."""

import hashlib
from dataclasses import dataclass
from functools import cached_property
from typing import Self
from urllib.parse import urlsplit

from django.contrib.auth.hashers import check_password, make_password
from django.http import HttpRequest
from django.utils.http import url_has_allowed_host_and_scheme

from serialdesk.submissions.keys import CSRF_FIELD, FIELD, Key, digest, without_mark


def is_secret(name: str) -> bool:
    return "password" in name or "secret" in name


def is_from_script(request: HttpRequest) -> bool:
    return "HX-Request" in request.headers or "X-Requested-With" in request.headers


@dataclass(frozen=True)
class Sent:
    """A form as it was posted with a valid key."""

    request: HttpRequest
    key: Key

    @classmethod
    def read(cls, request: HttpRequest) -> Self | None:
        key = Key.read(request.POST.get(FIELD, ""))
        return cls(request, key) if key else None

    @cached_property
    def action(self) -> str:
        chosen = [sorted(self.request.POST.getlist(name)) for name in self.key.choosers]
        return digest(str(self.key), self.request.get_full_path(), chosen)

    @cached_property
    def values(self) -> dict[str, list[str]]:
        """Return what may be stored and shown again, which is no password."""
        return {
            name: values
            for name, values in self.request.POST.lists()
            if name not in (FIELD, CSRF_FIELD) and not is_secret(name)
        }

    @cached_property
    def page(self) -> str:
        """Return the address of the page that the form was on."""
        referer = self.request.headers.get("Referer", "")
        if not url_has_allowed_host_and_scheme(referer, {self.request.get_host()}):
            return self.request.get_full_path()
        path, query = urlsplit(without_mark(referer))[2:4]
        return f"/{path.lstrip('/')}?{query}".removesuffix("?")

    @property
    def has_passwords(self) -> bool:
        return any(is_secret(name) and value for name, value in self.request.POST.items())

    @property
    def has_files(self) -> bool:
        return bool(self.request.FILES)

    @cached_property
    def contents(self) -> str:
        files = []
        for name, uploads in self.request.FILES.lists():
            for upload in uploads:
                checksum = hashlib.sha256()
                for chunk in upload.chunks():
                    checksum.update(chunk)
                upload.seek(0)
                files.append((name, upload.name, checksum.hexdigest()))
        # `seen` is the stale check's, and differs when Back has fetched the form anew.
        fields = [
            each for each in self.request.POST.lists() if each[0] not in (FIELD, CSRF_FIELD, "seen")
        ]
        return digest(sorted(fields), files)

    def fingerprint(self) -> str:
        # A plain digest would be quicker to guess a password from than the users' table is.
        return make_password(self.contents) if self.has_passwords else self.contents

    def matches(self, fingerprint: str) -> bool:
        if self.has_passwords:
            return check_password(self.contents, fingerprint)
        return self.contents == fingerprint
