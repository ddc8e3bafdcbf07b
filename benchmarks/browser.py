"""Sends requests straight to the WSGI application, as the test client would pad the baseline."""

from time import perf_counter
from typing import Any
from urllib.parse import urlencode

from django.conf import settings
from django.contrib.auth.models import User
from django.core.wsgi import get_wsgi_application
from django.test import Client, RequestFactory

from benchmarks.databases import Database

_CSRF_TOKEN = "b" * 32
_application: Any = get_wsgi_application()


class Browser:
    def __init__(self, database: Database, username: str) -> None:
        self.database = database
        client = Client()
        with database.in_use():
            user = User.objects.get(username=username)
            client.force_login(user, settings.AUTHENTICATION_BACKENDS[-1])
        self._requests = RequestFactory(SERVER_NAME="localhost", HTTP_X_CSRFTOKEN=_CSRF_TOKEN)
        self._requests.cookies = client.cookies
        self._requests.cookies[settings.CSRF_COOKIE_NAME] = _CSRF_TOKEN

    def milliseconds(self, url: str, post: dict[str, str] | None = None) -> float:
        request = (
            self._requests.post(url, urlencode(post), "application/x-www-form-urlencoded")
            if post
            else self._requests.get(url)
        )
        environ = request.environ
        with self.database.in_use():
            start = perf_counter()
            response = _application(environ, lambda status, headers: None)
            b"".join(response)
            response.close()
            took = perf_counter() - start
        if response.status_code not in (200, 302) or "?next=" in response.get("Location", ""):
            raise RuntimeError(f"{url} answered {response.status_code}")
        return took * 1000
