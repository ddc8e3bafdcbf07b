"""A PostgreSQL server of a test's own, which it may stop and start."""

import os
import shutil
import socket
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

import pytest


class Postgres:
    def __init__(self, programs, folder):
        self.programs, self.folder = programs, folder
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]
        self.url = f"postgres://serialdesk@127.0.0.1:{self.port}/postgres"

    def run(self, program, *arguments):
        # PostgreSQL refuses to run as root.
        owner = {"user": "postgres"} if os.geteuid() == 0 else {}
        command = [self.programs / program, "-D", self.folder, *arguments]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL, cwd="/", **owner)

    def start(self):
        options = f"-p {self.port} -k {self.folder} -c listen_addresses=127.0.0.1 -c fsync=off"
        self.run("pg_ctl", "-w", "-l", f"{self.folder}/log", "-o", options, "start")

    def stop(self):
        self.run("pg_ctl", "-w", "stop")

    def crash(self):
        self.run("pg_ctl", "-w", "-m", "immediate", "stop")


@contextmanager
def private_postgres(copy_of=None):
    """An empty server, or a copy of one that has stopped."""
    found = shutil.which("initdb") or max(
        Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None
    )
    if not found:
        pytest.skip("PostgreSQL's server programs were not found")
    with tempfile.TemporaryDirectory(prefix="serialdesk-pg-") as folder:
        if copy_of:
            shutil.copytree(copy_of.folder, folder, dirs_exist_ok=True)
        if os.geteuid() == 0:
            for path in [folder, *Path(folder).rglob("*")]:
                shutil.chown(path, "postgres")
        server = Postgres(Path(found).parent, folder)
        if not copy_of:
            server.run(
                "initdb", "-U", "serialdesk", "-A", "trust", "-E", "UTF8", "--locale=C", "-N"
            )
        server.start()
        try:
            yield server
        finally:
            if Path(folder, "postmaster.pid").exists():
                server.crash()
