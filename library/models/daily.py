from django.db import models


class DailyTask(models.Model):
    """One row for each piece of daily work, which the hosts use to agree on who does it."""

    name = models.CharField(max_length=30, unique=True)
    done_on = models.DateField(null=True)
    # No host starts it before this: another is at it, or it has just failed.
    taken_until = models.DateTimeField(null=True)
    failed_at = models.DateTimeField(null=True)
    error = models.TextField(blank=True)

    def __str__(self) -> str:
        return self.name
