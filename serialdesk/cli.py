"""Provides the `serialdesk` command, which runs `serve` or any other management command."""

import os
import re
import sys

from django.core.exceptions import ImproperlyConfigured
from django.core.management import execute_from_command_line
from django.db import InterfaceError, OperationalError, ProgrammingError


def main() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "serialdesk.settings")
    # The demo has a database of its own, which the settings must know before they load.
    if sys.argv[1:2] == ["serve"] and "--demo" in sys.argv:
        os.environ["SERIALDESK_DEMO"] = "1"
    try:
        import serialdesk.settings  # noqa: F401  Django would report a fault as "unknown command"

        execute_from_command_line(sys.argv)
    except BrokenPipeError:
        # The reader of a pipe, such as `head`, has had enough.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except ImproperlyConfigured as error:
        sys.exit(f"Serialdesk is not set up correctly: {error}")
    except (OperationalError, ProgrammingError, InterfaceError) as error:
        is_behind = re.search(
            "no such (table|column)|(relation|column) .* does not exist", str(error)
        )
        advice = (
            "Run `serialdesk migrate` first."
            if is_behind
            else "Run the command again once it is back."
        )
        sys.exit(f"The database cannot be used: {str(error).splitlines()[0]}\n{advice}")
