import csv
from datetime import timedelta
from io import StringIO

import pytest
from django.core.management import call_command
from pydifact.parser import Parser

from library import outbox
from library.models import Letter
from serials.models import Claim, Item, Vendor
from serials.services.check_in import check_in
from tests.factories import MONTHLY, make_title, open_year, subscribe, vendor
from tests.races import at_once

pytestmark = pytest.mark.usefixtures("db", "today")


def late_with(code, title="Harbour Review", **fields):
    fields = {"send_type": "email", "email": f"{code.lower()}@vendor.example"} | fields
    subscribe(
        make_title(title, MONTHLY, issn="1234-5679"),
        vendor=vendor(code, **fields),
        order_number="PO+1",
    )
    return open_year()


def send():
    errors = StringIO()
    call_command("send_claims", stdout=StringIO(), stderr=errors)
    return errors.getvalue()


def claimed():
    return Item.objects.filter(claim_count=1).count()


def test_mail_goes_once_and_its_headers_stay_headers(smtp):
    late_with("NORD", "Věstník\nBcc: someone@else.example", name="Nord\r\nBcc: x@else.example")
    send(), send()
    [mail] = smtp.received
    assert (mail["To"], mail["Bcc"], mail["From"].addresses[0].display_name) == (
        "nord@vendor.example",
        None,
        "Bücherei, Nord",
    )
    assert "Věstník Bcc: someone" in mail.get_content()
    assert claimed() == 2


def test_one_vendors_trouble_does_not_stop_the_rest_and_is_retried(smtp):
    late_with("A", email=""), late_with("B"), late_with("C", send_type="edifact"), late_with("D")
    smtp.refused_addresses.add("b@vendor.example")
    errors = send()
    for reason in ("no e-mail address", "550 No such user", "both parties' IDs"):
        assert reason in errors
    assert claimed() == 2

    smtp.refused_addresses.clear()
    Vendor.objects.filter(code="A").update(email="a@vendor.example")
    send()
    assert (claimed(), len(smtp.received)) == (6, 3)


@pytest.mark.parametrize("fault", ["down", "busy", "hangs up early"])
def test_failed_mail_is_retried_without_what_has_arrived_since(smtp, fault, time_machine):
    items = late_with("NORD")
    if fault == "down":
        smtp.stop()
    smtp.answer_to_text = "451 Try later"
    smtp.hang_up_at = "recipient" if fault == "hangs up early" else None
    send()
    assert (Letter.objects.get().state, claimed()) == ("failed", 0)

    smtp.stop(), smtp.start()
    smtp.answer_to_text, smtp.hang_up_at = "250 OK", None
    check_in(items[0])
    assert outbox.mail_outstanding(patiently=True) == []
    time_machine.shift(timedelta(minutes=6))
    outbox.mail_outstanding(patiently=True)
    assert ("no.1 " in smtp.received[0].get_content(), claimed()) == (False, 1)


def test_silence_after_the_text_is_never_retried_by_itself(smtp):
    late_with("NORD")
    smtp.hang_up_at = "text"
    send(), send()
    assert (Letter.objects.get().state, len(smtp.received), claimed()) == ("unknown", 1, 0)


def test_a_rerun_after_a_crash_does_not_mail_again(smtp, monkeypatch, time_machine):
    late_with("NORD")
    with monkeypatch.context() as patch, pytest.raises(ZeroDivisionError):
        patch.setattr(outbox, "_mark_sent", lambda *_: 1 / 0)
        send()
    time_machine.shift(timedelta(minutes=11))
    send()
    assert (Letter.objects.get().status, len(smtp.received)) == ("unknown", 1)
    outbox.confirm(Letter.objects.get())
    assert claimed() == 2


@pytest.mark.django_db(transaction=True)
def test_runs_at_once_claim_once(smtp):
    late_with("NORD"), late_with("SUD")
    at_once(send, send, send)
    assert (len(smtp.received), Claim.objects.count(), claimed()) == (2, 4, 4)


def test_without_a_mail_server_print_is_offered(manager):
    late_with("NORD")
    assert "No mail server is set up" in send()
    letter = Letter.objects.get()
    printout = manager.post(letter.get_absolute_url(), {"action": "print"}).url
    assert claimed() == 0
    manager.post(printout)
    assert claimed() == 2


def test_a_csv_file_has_a_row_an_issue():
    late_with("NORD", "@Home", send_type="csv", account_number="A-1")
    send()
    rows = list(csv.DictReader(StringIO(bytes(Letter.objects.get().file).decode("utf-8-sig"))))
    assert [(row["account"], row["title"], row["issue"]) for row in rows] == [
        ("A-1", "'@Home", "v.5:no.1 (2027:Jan.)"),
        ("A-1", "'@Home", "v.5:no.2 (2027:Feb.)"),
    ]


@pytest.mark.filterwarnings("ignore")
def test_edifact_counts_escapes_and_keeps_to_its_character_set():
    title = "Who's who? C++: Küste, Věstník и 中国, with a name that runs past seventy characters"
    late_with("NORD", title, send_type="edifact", edi_id="111", edi_sender_id="222")
    send()
    content = bytes(Letter.objects.get().file)
    assert b"UNB+UNOC:3+222:31B+111:31B+270315:1000+" in content
    assert b"Who?'s who?? C?+?+?: K\xfcste" in content
    assert b"PIA+5+12345679:IS'" in content
    assert b"RFF+LI:PO?+1'" in content

    segments = list(Parser().parse(content.decode("latin-1")))
    tags = [segment.tag for segment in segments]
    assert int(segments[tags.index("UNT")][0]) == tags.index("UNT") - tags.index("UNH") + 1
    assert [segment[0] for segment in segments if segment.tag == "CNT"] == [["1", "2"], ["2", "2"]]
    pieces = [
        piece
        for each in segments
        if each.tag == "IMD" and each[1] == "050"
        for piece in each[2][3:]
    ]
    assert max(map(len, pieces)) == 35
    assert "".join(pieces) == 2 * title.replace("ě", "e").replace("и 中国", "i ZhongGuo")
