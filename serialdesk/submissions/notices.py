"""Lets the messages of one request be stored with its submission, and shown again."""

import re
from typing import Any, cast

from django.contrib import messages
from django.contrib.messages.storage.base import Message
from django.contrib.messages.storage.fallback import FallbackStorage
from django.http import HttpRequest
from django.middleware.csrf import get_token
from django.utils.safestring import SafeData, SafeString

from serialdesk.submissions.keys import CSRF_FIELD

_CSRF_TOKEN = re.compile(rf'(name="{CSRF_FIELD}" value=")\w*')


class Storage(FallbackStorage):
    """Also knows which messages this request added, even after a page has shown them."""

    _queued_messages: list[Message]
    _loaded_messages: list[Message]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.added: list[tuple[int, str]] = []

    def add(self, level: int, message: Any, extra_tags: str | None = "") -> None:
        super().add(level, message, extra_tags)
        self.added.append((level, str(message)))

    def withdraw_added(self) -> None:
        self._queued_messages.clear()

    def is_waiting(self, text: str) -> bool:
        return any(_with_token(each.message, "") == text for each in self._loaded_messages)


def storage_of(request: HttpRequest) -> Storage:
    return cast(Storage, messages.get_messages(request))


def added_by(request: HttpRequest) -> list[dict[str, Any]]:
    return [
        {"level": level, "text": _with_token(text, ""), "is_html": isinstance(text, SafeData)}
        for level, text in storage_of(request).added
    ]


def show_again(request: HttpRequest, notices: list[dict[str, Any]]) -> None:
    for notice in notices:
        # After a double click, the first answer's cookie may have brought the message already.
        if not storage_of(request).is_waiting(notice["text"]):
            messages.add_message(request, notice["level"], text_of(request, notice))


def text_of(request: HttpRequest, notice: dict[str, Any]) -> str:
    text: str = notice["text"]
    return SafeString(_with_token(text, get_token(request))) if notice["is_html"] else text


def _with_token(html: str, token: str) -> str:
    return _CSRF_TOKEN.sub(lambda match: match[1] + token, html)
