import csv
import json
from datetime import date, timedelta
from io import StringIO

import pytest
from django.core.exceptions import ValidationError
from django.core.management import CommandError, call_command
from django.urls import reverse

from library import outbox
from library.errors import Refusal
from library.models import Letter, Role
from serials.models import Claim, Item, LetterFormat
from serials.services import claims
from serials.services.check_in import check_in
from serials.services.claim_dates import suggested_delays
from serials.services.items import mark
from serials.services.subscriptions import edit_periods
from tests.factories import MONTHLY, make_title, open_year, reloaded, submit, subscribe, vendor

pytestmark = pytest.mark.usefixtures("db", "today")


def dry_run(day):
    output = StringIO()
    call_command("send_claims", "--dry-run", "--on", str(day), "--json", stdout=output)
    return json.loads(output.getvalue())


def annual(**fields):
    subscribe(
        make_title(pattern="$a v. $i (year) $w a", start="$a 1 $i 2027 $3 20270105"), **fields
    )
    return open_year()[0]


def claim_now(item):
    outbox.confirm(claims.claim_item(item))


def test_the_first_claim_is_due_the_day_after_the_expected_arrival():
    annual()
    assert dry_run("2027-01-15") == []
    assert dry_run("2027-01-16") == [
        {
            "vendor": "NORD",
            "title": "Harbour Review",
            "issue": "v.1 (2027)",
            "sublibrary": "MAIN",
            "claim_number": 1,
        }
    ]
    assert not Letter.objects.exists()


def test_on_is_only_for_dry_runs():
    with pytest.raises(CommandError, match="--dry-run"):
        call_command("send_claims", "--on", "2027-01-16")


def test_later_claims_follow_their_intervals_with_sharper_wording(today, time_machine):
    item = annual(second_claim_days=14, third_claim_days=21, later_claim_days=30)
    for number, interval in enumerate([14, 21, 30, 30], 2):
        claim_now(item)
        today += timedelta(interval)
        assert dry_run(today - timedelta(1)) == []
        assert dry_run(today)[0]["claim_number"] == number
        time_machine.shift(timedelta(interval))
    assert [each.subject.split()[0] for each in Letter.objects.order_by("pk")] == [
        "Claim",
        "Second",
        "Final",
        "Final",
    ]


def test_an_interval_of_zero_ends_claims_until_it_is_changed():
    item = annual(second_claim_days=0)
    claim_now(item)
    assert dry_run("2030-01-01") == []
    edit_periods([item.period], {"second_claim_days": 5})
    assert len(dry_run("2027-03-20")) == 1


def test_what_is_never_claimed():
    title = make_title(pattern=MONTHLY)
    subscribe(title, ends_on=date(2027, 4, 30))
    items = open_year()
    check_in(items[0])
    mark(items[1], Item.State.NOT_PUBLISHED)
    Item.objects.filter(pk=items[2].pk).update(subscription=None, period=None)
    assert [row["issue"] for row in dry_run("2028-01-01")] == ["v.5:no.4 (2027:Apr.)"]
    for item in (*items[:3], items[4]):
        with pytest.raises(Refusal):
            claims.claim_item(item)


def test_no_and_irregular_are_in_the_report_and_its_export_only(manager):
    subscribe(make_title("=SUM(A1)", MONTHLY), claiming="I")
    subscribe(make_title("Other", MONTHLY), claiming="N", vendor=None)
    open_year()
    assert dry_run("2027-03-15") == manager.get(reverse("claims")).context["rows"] == []
    query = {"show": "late", "vendor": vendor().pk}
    assert len(manager.get(reverse("claims"), {"show": "late"}).context["rows"]) == 4
    assert len(manager.get(reverse("claim_report"), query).context["rows"]) == 2
    exported = manager.get(reverse("claim_report"), query | {"csv": 1}).content.decode("utf-8-sig")
    assert [row["Title"] for row in csv.DictReader(StringIO(exported))] == ["'=SUM(A1)"] * 2


def test_a_promised_date_holds_claims_and_keeps_the_order(manager, today):
    subscribe(make_title(pattern=MONTHLY), second_claim_days=1)
    items = open_year()
    claim_now(items[0])
    url = reverse("edit_claim", args=[items[0].title_id, items[0].pk, Claim.objects.get().pk])
    submit(manager, url, reply="Reprinting", new_expected_on="2027-06-01")
    assert Claim.objects.get().replied_on == today
    assert [dry_run(day)[0]["claim_number"] for day in ("2027-06-01", "2027-06-02")] == [1, 2]
    assert list(Item.objects.in_issue_order()) == items


def test_the_workbench_flags_skipped_issues_and_near_deadlines(manager):
    subscribe(make_title(pattern=MONTHLY), vendor=vendor("SUD", claim_deadline_days=80))
    check_in(open_year()[3])
    rows = manager.get(reverse("claims"), {"show": "skipped"}).context["rows"]
    assert [(row.status, row.near_deadline) for row in rows] == [
        ("late", date(2027, 3, 26)),
        ("late", None),
        ("expected", None),
    ]


def test_the_suggested_delay_ignores_one_straggler():
    copy = subscribe(
        make_title(pattern=MONTHLY, start="$a 1 $b 1 $i 2026 $j 01"), starts_on=date(2026, 1, 1)
    )
    items = open_year(2026)
    assert suggested_delays([period := copy.periods.get()]) == {period: None}
    for item, days in zip(items, [60, 12, *[7] * 10], strict=True):
        check_in(item, on=item.issue_date + timedelta(days))
    assert suggested_delays([period]) == {period: 15}


def test_one_letter_a_vendor_counts_copies_and_counts_only_when_confirmed():
    title = make_title(pattern=MONTHLY, issn="1234-5679")
    for _ in range(2):
        subscribe(
            title,
            order_number="PO-1",
            vendor_order_number="N-7",
            vendor=vendor(email="x@vendor.example"),
        )
    first = open_year()[0]
    [letter] = claims.prepare(Item.objects.due_for_claim(date(2027, 1, 16))).letters
    assert letter.channel == "print"
    for part in (
        "ISSN 1234-5679",
        "v.5:no.1",
        "Copies: 2; Claim number: 1",
        "Our order: PO-1; Your order: N-7",
    ):
        assert part in letter.text
    assert (reloaded(first).status, dry_run("2027-01-16")) == ("late", [])
    outbox.confirm(letter)
    assert reloaded(first).status == "claimed"


def test_a_discarded_letter_frees_its_items():
    outbox.discard(claims.claim_item(annual()))
    assert dry_run("2027-03-15")[0]["claim_number"] == 1


def test_sending_a_preview_twice_claims_once(manager):
    item = annual()
    form = {"number": 1, "claim_1": item.pk}
    manager.post(reverse("send_claims"), form)
    outbox.confirm(Letter.objects.get())
    manager.post(reverse("send_claims"), form)
    assert Claim.objects.count() == 1


def test_a_letter_is_hidden_from_staff_of_only_some_of_its_sublibraries(log_in):
    title = make_title(pattern=MONTHLY)
    subscribe(title), subscribe(title, at="LAW")
    open_year()
    url = (
        claims.prepare(Item.objects.due_for_claim(date(2027, 1, 16))).letters[0].get_absolute_url()
    )
    assert [
        log_in(Role.CLERK, *codes).get(url).status_code for codes in (["LAW"], ["LAW", "MAIN"])
    ] == [404, 200]


@pytest.mark.parametrize(
    "body", ["{items} {vendor.__class__}", "no list", "{items} {{ settings }}"]
)
def test_a_format_takes_only_known_placeholders(body):
    with pytest.raises(ValidationError, match="body"):
        LetterFormat(name="x", subject="x", body=body).full_clean()


def test_staff_text_stays_text_and_the_admin_previews(log_in):
    letter = claims.claim_item(annual(), text="<b>{library}</b>")
    assert "&lt;b&gt;{library}&lt;/b&gt;" in letter.html
    page = log_in(Role.ADMINISTRATOR).get(
        reverse(
            "admin:serials_letterformat_change",
            args=[LetterFormat.objects.filter(language="en")[0].pk],
        )
    )
    assert "Dear Example Agency" in page.text


def test_the_workbench_shows_names_as_text(manager):
    copy = subscribe(make_title('<b>"Tides" {0}', MONTHLY), vendor=vendor("SUD"))
    open_year()
    copy.title.issues.update(description="<i>no.1")
    type(copy.periods.get().sublibrary).objects.update(name="<u>Main")
    page = manager.get(reverse("claims")).text
    assert 'aria-label="&lt;b&gt;&quot;Tides&quot; {0}, &lt;i&gt;no.1" checked>' in page
    assert [tag for tag in ("<b>", "<i>", "<u>") if tag in page] == []


@pytest.mark.parametrize(
    ("address", "second"),
    [("/", "Copy 2 · Main"), ("/claims/", "2 · Main"), ("/claims/report/", "2 · Main")],
)
def test_lists_of_late_items_tell_two_copies_apart(manager, address, second):
    title = make_title(pattern=MONTHLY)
    subscribe(title), subscribe(title)
    open_year()
    assert second in manager.get(address).content.decode()
