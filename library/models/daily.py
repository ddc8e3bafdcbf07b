from django.db import models


class DailyTask(models.Model):
    """Records the state of one piece of daily work, so that hosts agree on which does it."""

    name = models.CharField(max_length=30, unique=True)
    done_on = models.DateField(null=True)
    # No host starts the task before this time: another is running it, or it has just failed.
    taken_until = models.DateTimeField(null=True)
    failed_at = models.DateTimeField(null=True)
    error = models.TextField(blank=True)

    def __str__(self) -> str:
        return self.name
