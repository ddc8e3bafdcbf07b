from django.db import models
from django.utils import timezone


class Submission(models.Model):
    """Records that a form has changed something, and what came of it, to answer a repeat."""

    # A digest of who pressed which button, for which rows, on which showing of a form.
    action = models.CharField(max_length=64, primary_key=True)
    # Tells the request that saved from another that ran at the same moment.
    attempt = models.UUIDField()
    at = models.DateTimeField(default=timezone.now, db_index=True)
    fingerprint = models.CharField(max_length=200)
    values = models.JSONField()
    # Empty while the request runs, and for good if the server died before it could answer.
    result = models.JSONField(null=True)
    download = models.BinaryField(null=True)

    def __str__(self) -> str:
        return self.action
