"""Undoing an action that changed many rows, by comparing them before and after it."""

from serials.services.revisions.recording import forget_older_than, recording
from serials.services.revisions.undoing import undo

__all__ = ["forget_older_than", "recording", "undo"]
