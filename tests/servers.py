"""Serialdesk as its users start it: a process of its own, on a free loopback port."""

import os
import re
import subprocess
import sys
from contextlib import contextmanager
from http.cookiejar import CookieJar
from pathlib import Path
from urllib.parse import urlencode
from urllib.request import HTTPCookieProcessor, ProxyHandler, build_opener

MANAGE = [sys.executable, str(Path(__file__).parent.parent / "manage.py")]


def environment(data_dir, **settings):
    # Each process would compile the whole project again without bytecode.
    own = ("SERIALDESK_", "DJANGO_", "DATABASE_URL", "PYTHONDONTWRITEBYTECODE")
    inherited = {name: value for name, value in os.environ.items() if not name.startswith(own)}
    return inherited | {"SERIALDESK_DATA_DIR": str(data_dir)} | settings


def manage(env, *arguments):
    command = [*MANAGE, *map(str, arguments)]
    return subprocess.run(command, env=env, capture_output=True, text=True, timeout=120)


class Server:
    def __init__(self, process):
        self.process, self.greeting = process, ""
        while not re.search(r"(?i)data: .*\n", self.greeting):
            line = process.stdout.readline()
            assert line, f"The server stopped after saying: {self.greeting}"
            self.greeting += line
        self.url = re.search(r"http://\S+(?=/)", self.greeting)[0]
        self.password = next(iter(re.findall(r"Password: (\S+)", self.greeting)), None)


@contextmanager
def serving(env, *flags):
    command = [*MANAGE, "serve", "--port", "0", *flags]
    with subprocess.Popen(command, env=env, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield Server(process)
        finally:
            process.kill()


class Session:
    def __init__(self, url, password, username="admin"):
        self.url, self.cookies = url, CookieJar()
        self.opener = build_opener(ProxyHandler({}), HTTPCookieProcessor(self.cookies))
        self.get("/login/")
        self.post("/login/", username=username, password=password)

    def get(self, path, data=None):
        with self.opener.open(self.url + path, data, timeout=90) as response:
            return response.read().decode()

    def post(self, path, **data):
        token = next(cookie.value for cookie in self.cookies if cookie.name == "csrftoken")
        return self.get(path, urlencode(data | {"csrfmiddlewaretoken": token}, True).encode())
