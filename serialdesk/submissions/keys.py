"""Gives each POST form of a page a key, which names this showing of it and its user."""

import hashlib
import re
import secrets
from collections import Counter
from dataclasses import dataclass
from html import escape
from typing import Self

from django.core import signing
from django.http import HttpRequest
from django.templatetags.static import static

FIELD = "form_key"
CSRF_FIELD = "csrfmiddlewaretoken"
# A POST to a page's own address drops the page from the browser's cache, and Back would fetch it
# with a new key. With this in its query, the form's address is another.
MARK = "form-sent"

# Users' text is escaped, so these match only our own markup. A parser would slow long lists down.
_FORM = re.compile(r"<form\b([^>]*\bmethod=[\"']?post\b[^>]*)>(.*?)</form>", re.I | re.S)
_BUTTON = re.compile(r"<(?:button\b|input\b(?=[^>]*\btype=\"submit\"))[^>]*>")
_TICK = re.compile(r"<input\b(?=[^>]*\btype=\"checkbox\")(?=[^>]*\svalue=)[^>]*>")
_HIDDEN = re.compile(r"<input\b(?=[^>]*\btype=\"hidden\")[^>]*>")
_OUTSIDE_ITS_FORM = re.compile(r"<(?:button|input)\b[^>]*\sform=\"[^>]*>")
_TABLE = re.compile(r"<table\b.*?</table>", re.S)
_signer = signing.Signer(salt=__name__)


def digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()


def owner_of(request: HttpRequest) -> str:
    return str(request.user.pk or "")


@dataclass(frozen=True)
class Key:
    """A key is written form/choosers/ticket. Only the ticket, owner and showing, is signed."""

    form: str
    # The fields that choose an action rather than hold a value: buttons and the ticks of rows.
    choosers: tuple[str, ...]
    owner: str
    showing: str

    def __str__(self) -> str:
        ticket = _signer.sign(f"{self.owner}:{self.showing}")
        return f"{self.form}/{','.join(self.choosers)}/{ticket}"

    @classmethod
    def read(cls, text: str) -> Self | None:
        try:
            form, choosers, ticket = text.split("/")
            owner, showing = _signer.unsign(ticket).split(":")
        except (ValueError, signing.BadSignature):
            return None
        return cls(form, tuple(filter(None, choosers.split(","))), owner, showing)


def without_mark(address: str) -> str:
    return re.sub(rf"(?:^|[?&]){MARK}$", "", address)


def stamp(html: str, request: HttpRequest, showing: str = "", again: Key | None = None) -> str:
    """Add a key to each POST form that has none, and the script that looks after the forms.

    `again` is the key of a form that was sent but not saved. It keeps that key, so that its
    showings before and after a correction count as one.
    """
    forms = Counter(_attribute("action", tag) for tag, _body in _FORM.findall(html))
    if not forms:
        return html
    showing, owner = showing or secrets.token_hex(16), owner_of(request)
    outside = _OUTSIDE_ITS_FORM.findall(html) if ' form="' in html else []
    own_address = request.get_full_path() + ("&" if request.META.get("QUERY_STRING") else "?")

    def with_key(match: re.Match[str]) -> str:
        tag, body = match.groups()
        if f'name="{FIELD}"' in body:
            return match[0]
        address, name = _attribute("action", tag), _attribute("id", tag)
        attached = "".join(each for each in outside if _attribute("form", each) == name)
        choosers = _choosers(f"{body}<table>{attached}</table>")
        # Forms that share an address, such as one for each row, differ in their hidden fields.
        hidden = _HIDDEN.findall(body) if forms[address] > 1 else []
        form = digest(address, choosers, [each for each in hidden if CSRF_FIELD not in each])[:12]
        key = again if again and again.form == form else Key(form, choosers, owner, showing)
        if " action=" not in tag and "HX-Request" not in request.headers:
            tag += f' action="{escape(own_address)}{MARK}"'
        field = f'<input type="hidden" name="{FIELD}" value="{escape(str(key))}">'
        return f"<form{tag}>{field}{body}</form>"

    # Not deferred: it has to act before the page is first drawn.
    script = f'<script src="{static("js/forms.js")}"></script>'
    return _FORM.sub(with_key, html).replace("</head>", f"{script}</head>", 1)


def _choosers(body: str) -> tuple[str, ...]:
    ticks = _TICK.findall("".join(_TABLE.findall(body)))
    names = {_attribute("name", tag) for tag in (*_BUTTON.findall(body), *ticks)}
    return tuple(sorted(names - {""}))


def _attribute(name: str, tag: str) -> str:
    return tag.partition(f' {name}="')[2].partition('"')[0]
