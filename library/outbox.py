"""Sends letters, and tells the module that wrote each one when it is sent or discarded."""

import smtplib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from datetime import timedelta
from email.utils import formataddr
from typing import Protocol

from django.conf import settings
from django.contrib.auth.models import User
from django.core.mail import EmailMessage, get_connection
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from library.errors import Refusal
from library.models import Letter, LibrarySettings
from library.plain_text import one_line

State = Letter.State
FIRST_RETRY, SLOWEST_RETRY = timedelta(minutes=5), timedelta(hours=6)


class Author(Protocol):
    """An author is a module that writes one kind of letter. It is called with the letter locked."""

    def rewrite(self, letter: Letter) -> bool:
        """Bring the unsent letter up to date, and return False if it has nothing left to say."""

    def sent(self, letter: Letter, by: User | None) -> None: ...

    def discarded(self, letter: Letter) -> None: ...


AUTHORS: dict[str, Author] = {}


@dataclass
class _Outcome:
    state: State
    error: str = ""


def mail_is_set_up() -> bool:
    return bool(settings.EMAIL_HOST)


@contextmanager
def _locked(letter: Letter) -> Iterator[Letter]:
    with transaction.atomic():
        current = Letter.objects.select_for_update(no_key=True).get(pk=letter.pk)
        yield current
        current.save()


def _check_awaits_staff(letter: Letter) -> None:
    if not letter.awaits_staff:
        raise Refusal(
            _("This letter is already marked “%(state)s”.") % {"state": letter.status_label}
        )


def _bring_up_to_date(letter: Letter) -> bool:
    if not AUTHORS[letter.kind].rewrite(letter):
        letter.state, letter.error = State.DISCARDED, _("Nothing in it was outstanding any more.")
    return letter.state != State.DISCARDED


def refresh(letter: Letter) -> None:
    """Rewrite a letter that waits. If that is refused, printing or sending it will say why."""
    with suppress(Refusal), _locked(letter) as letter:
        if letter.awaits_staff:
            _bring_up_to_date(letter)


def take_out(letter: Letter, *, on_paper: bool) -> Letter:
    """Make the letter ready for staff to print or download. It is not sent until they say so."""
    with _locked(letter) as letter:
        if (
            letter.awaits_staff
            and _bring_up_to_date(letter)
            and on_paper
            and letter.channel == Letter.Channel.EMAIL
        ):
            letter.channel, letter.state, letter.error = Letter.Channel.PRINT, State.WAITING, ""
    return letter


def confirm(letter: Letter, *, by: User | None = None) -> None:
    with _locked(letter) as letter:
        _check_awaits_staff(letter)
        _mark_sent(letter, by)


def discard(letter: Letter) -> None:
    with _locked(letter) as letter:
        _check_awaits_staff(letter)
        letter.state = State.DISCARDED
        AUTHORS[letter.kind].discarded(letter)


def _mark_sent(letter: Letter, by: User | None) -> None:
    letter.state, letter.sent_at, letter.error = State.SENT, timezone.now(), ""
    AUTHORS[letter.kind].sent(letter, by)


def mail(letter: Letter, *, even_if_unknown: bool = False, by: User | None = None) -> Letter:
    """Send a letter by e-mail and record the outcome.

    Call this outside any transaction: "sending" must be committed before the mail goes.
    """
    may_go = [State.WAITING, State.FAILED, *([State.UNKNOWN] if even_if_unknown else [])]
    with _locked(letter) as letter:
        if (
            letter.channel != Letter.Channel.EMAIL
            or letter.status not in may_go
            or not _bring_up_to_date(letter)
        ):
            return letter
        letter.state, letter.tried_at = State.SENDING, timezone.now()
        letter.attempts += 1
    outcome = _hand_to_server(letter)
    with _locked(letter) as letter:
        letter.state, letter.error = outcome.state, outcome.error
        if outcome.state == State.SENT:
            _mark_sent(letter, by)
    return letter


def mail_outstanding(*, patiently: bool = False) -> list[Letter]:
    """Send what waits and retry what failed; `patiently` doubles the pause after each failure."""
    letters = Letter.objects.filter(
        channel=Letter.Channel.EMAIL, state__in=[State.WAITING, State.FAILED]
    )
    return [mail(each) for each in letters.order_by("pk") if not patiently or _may_retry(each)]


def _may_retry(letter: Letter) -> bool:
    pause = min(FIRST_RETRY * 2 ** min(letter.attempts - 1, 10), SLOWEST_RETRY)
    return not letter.tried_at or timezone.now() >= letter.tried_at + pause


def _hand_to_server(letter: Letter) -> _Outcome:
    library = LibrarySettings.current()
    if not mail_is_set_up():
        return _Outcome(
            State.FAILED, _("No mail server is set up (SERIALDESK_SMTP_URL). Print it instead.")
        )
    if not letter.email:
        return _Outcome(
            State.FAILED, _("The recipient has no e-mail address. Add one, or print it instead.")
        )
    if not library.email:
        return _Outcome(
            State.FAILED,
            _("The library has no e-mail address. Add one under Admin, Library settings."),
        )
    connection = get_connection()
    try:
        sender = formataddr((one_line(library.name), library.email))
        message = EmailMessage(one_line(letter.subject), letter.text, sender, [letter.email])
        connection.open()
        connection.send_messages([message])
    except (smtplib.SMTPResponseException, smtplib.SMTPRecipientsRefused, ValueError) as error:
        return _Outcome(
            State.FAILED, _("The mail was refused: %(reason)s") % {"reason": _reason(error)}
        )
    except OSError as error:
        if getattr(connection, "text_has_gone", False):
            return _Outcome(
                State.UNKNOWN, _("The mail server went silent after it was given the letter.")
            )
        return _Outcome(
            State.FAILED, _("The mail server cannot be reached: %(reason)s") % {"reason": error}
        )
    finally:
        with suppress(OSError):
            connection.close()
    return _Outcome(State.SENT)


def _reason(error: Exception) -> str:
    if isinstance(error, smtplib.SMTPRecipientsRefused):
        error = smtplib.SMTPResponseException(*next(iter(error.recipients.values())))
    if not isinstance(error, smtplib.SMTPResponseException):
        return str(error)
    said = error.smtp_error
    return one_line(
        f"{error.smtp_code} {said.decode(errors='replace') if isinstance(said, bytes) else said}"
    )
