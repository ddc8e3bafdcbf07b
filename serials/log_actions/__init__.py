"""What the log's entries say.

An entry stores an action, such as "check_in.arrived", and its data, and is worded when it is read.
The part before the dot is the entry's kind. To add an action, give it a sentence in its subject's
module here, and call `serials.services.log.record`. Keys and their placeholders are stored, so
they are never renamed.
"""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext

from serials.log_actions import imports, items, prediction, routing, subscriptions, titles
from serials.log_actions.values import Change, Phrase, shown, stored

__all__ = ["SENTENCES", "Change", "Phrase", "stored", "worded"]

SENTENCES: dict[str, object] = {
    action: sentence
    for subject in (imports, items, prediction, routing, subscriptions, titles)
    for action, sentence in subject.SENTENCES.items()
}


def worded(action: str, data: Mapping[str, Any]) -> str:
    """Word an entry in the active language. Its `subject` and `remark`, if any, frame it."""
    words = {name: shown(value) for name, value in data.items()}
    sentence = str(SENTENCES[action]) % words
    if "remark" in words:
        sentence = f"{sentence}; {words['remark']}" if sentence else words["remark"]
    if "subject" in words:
        sentence = f"{words['subject']}: {sentence}"
    return gettext("Undone: %(action)s") % {"action": sentence} if "undone" in data else sentence
