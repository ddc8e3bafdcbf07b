import os
import secrets
import signal
import sys
from threading import Event, Thread
from typing import Any

from django.conf import settings
from django.contrib.auth.hashers import make_password
from django.contrib.auth.models import User
from django.core.management import BaseCommand, CommandError, CommandParser, call_command
from django.core.wsgi import get_wsgi_application
from django.db import connection
from waitress.server import create_server

from serialdesk import daily, demo

EVERY_INTERFACE = ("0.0.0.0", "::")


class Command(BaseCommand):
    help = "Migrate the database and serve Serialdesk."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.allow_abbrev = False
        parser.add_argument("--host", default="127.0.0.1", help="default: 127.0.0.1")
        parser.add_argument("--port", type=int, default=8000, help="default: 8000")
        parser.add_argument("--demo", action="store_true", help="serve an invented library")

    def handle(self, *args: Any, host: str, port: int, **options: Any) -> None:
        if options["demo"] and not settings.DEMO:
            raise CommandError("Start the demo with `serialdesk serve --demo`.")
        if not 0 <= port <= 65535:
            raise CommandError(f"--port is {port}, but must be between 0 and 65535.")
        # Listen first: a port in use must not swallow the one printing of the password.
        server = self.listen(host, port)
        if settings.DEMO:
            demo.discard_if_stale()
        call_command("migrate", verbosity=0, interactive=False)
        password = self.new_administrator_password()
        if settings.DEMO:
            demo.load_once()
        connection.close()

        address = "127.0.0.1" if host in EVERY_INTERFACE else f"[{host}]" if ":" in host else host
        if "SERIALDESK_ALLOWED_HOSTS" not in os.environ:
            settings.ALLOWED_HOSTS.append("*" if host in EVERY_INTERFACE else address)
        self.announce(f"http://{address}:{getattr(server, 'effective_port', port)}/", password)
        signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
        # The demo stays as it was built.
        if not settings.DEMO:
            Thread(target=daily.work_until, args=[Event()], daemon=True).start()
        server.run()

    def listen(self, host: str, port: int) -> Any:
        try:
            return create_server(
                get_wsgi_application(),
                host=host,
                port=port,
                threads=8,
                url_scheme="https" if settings.HTTPS else "http",
                max_request_body_size=settings.LARGEST_UPLOAD + 1,
            )
        except (OSError, ValueError) as error:
            raise CommandError(
                f"Cannot listen on {host} port {port}: {error}. Choose another --port or --host."
            ) from error

    def new_administrator_password(self) -> str | None:
        if User.objects.exists() and not settings.DEMO:
            return None
        password = secrets.token_urlsafe(12)
        account = {"is_staff": True, "is_superuser": True, "password": make_password(password)}
        if settings.DEMO:
            User.objects.update_or_create(username="admin", defaults=account)
            return password
        # Of two hosts that start together, one makes the account.
        return (
            password if User.objects.get_or_create(username="admin", defaults=account)[1] else None
        )

    def announce(self, url: str, password: str | None) -> None:
        lines = [f"Serialdesk is running at {url}"]
        if password:
            lines += ["  Username: admin", f"  Password: {password}"]
        else:
            lines += ["  Lost your login? Run: serialdesk changepassword admin"]
        lines += [f"  {'Invented demo data' if settings.DEMO else 'Data'}: {settings.DATA_DIR}"]
        self.stdout.write("\n".join(lines))
        self.stdout.flush()
