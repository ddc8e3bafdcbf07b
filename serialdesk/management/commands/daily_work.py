from typing import Any

from django.core.management import BaseCommand, CommandParser

from library.commands import SOMETHING_LEFT_OUT
from library.models import DailyTask
from serialdesk.daily import run_due_work


class Command(BaseCommand):
    help = "Do the daily work that is not done yet today. `serve` does this by itself."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--again", action="store_true", help="even if it is done or has failed")

    def handle(self, *args: Any, again: bool, **options: Any) -> None:
        run_due_work(again=again)
        failed = DailyTask.objects.exclude(failed_at=None)
        for task in failed:
            self.stderr.write(f"{task.name}: {task.error}")
        if failed:
            raise SystemExit(SOMETHING_LEFT_OUT)
