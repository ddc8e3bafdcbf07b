from datetime import date
from decimal import Decimal

import pytest

from serials.exchange.spreadsheets.prices import price
from serials.models import Period, Subscription, Title
from serials.services.exporting.spreadsheets import export
from serials.services.importing import import_files


@pytest.mark.parametrize(
    ("text", "amount", "currency"),
    [
        ("1.234,50", "1234.5", ""),
        ("1,234.50", "1234.5", ""),
        ("1 234,5 €", "1234.5", "EUR"),
        ("CHF 1'234.50", "1234.5", "CHF"),
        ("1.234.567", "1234567", ""),
        ("120,- Euro", "120", "EUR"),
        ("SFr. 12.–", "12", "CHF"),
        ("£0", "0", "GBP"),
        ("US$33.3333333", "33.33", "USD"),
    ],
)
def test_prices_as_people_write_them(text, amount, currency):
    assert price(text, own="EUR") == (Decimal(amount), currency)


@pytest.mark.parametrize(
    ("text", "mend"),
    [
        ("1.234", "thousands or decimals"),
        ("€1,234", "thousands or decimals"),
        ("$12", "Several currencies"),
        *((text, "Write a price") for text in ("-5", "(5)", "1,2,3", "12 net", "1E+20", "9" * 40)),
    ],
)
def test_a_doubtful_price_is_refused(text, mend):
    with pytest.raises(ValueError, match=mend):
        price(text, own="EUR")


def test_a_shared_sign_is_settled_by_what_else_is_known():
    assert price("$5", own="CAD")[1] == "CAD"
    assert price("$5", own="CAD", stated="USD")[1] == "USD"
    assert price("$5", own="EUR", header="Price (AUD)")[1] == "AUD"


def test_the_period_fields_are_loaded(load):
    report = load(
        subscriptions="Titel;Preis (CHF);Währung;gekündigt;binden;Months to keep\n"
        "Ebbe;1.234,50;;ja;nein;2 Jahre\nFlut;12;usd;;;\nWatt;£3;EUR;;;\nSiel;;;;;0\n"
    )
    fields = ("price", "currency", "cancelled", "binds", "keep_months")
    assert list(Period.objects.order_by("pk").values_list(*fields)) == [
        (Decimal("1234.50"), "CHF", True, False, 24),
        (12, "USD", False, True, None),
    ]
    assert len(report.rejected) == 2
    assert "The Currency column says EUR." in report.rejected[0].reason


def prices_stored():
    fields = ("price", "price_for", "price_from", "price_until")
    return list(Period.objects.order_by("subscription__title__title").values_list(*fields))


def test_without_the_column_a_price_is_for_the_period_only_if_that_ends(load):
    load(subscriptions="Title,From,To,Price\nEbb,2026,2027,200\nFlow,2026,,100\n")
    assert prices_stored() == [(200, "period", None, None), (100, "year", None, None)]


@pytest.mark.parametrize("word", ["year", "A year", "Jahr", "jährlich"])
def test_a_sheet_can_say_that_a_price_is_for_a_year(load, word):
    load(subscriptions=f"Title,From,To,Price,Price is for\nEbb,2026,2028,100,{word}\n")
    assert prices_stored() == [(100, "year", None, None)]


@pytest.mark.parametrize(
    ("cells", "reason"),
    [
        ("month,,", "Price is for “month”: Write one of: a year, this period."),
        ("period,,", "Price is for “period”: A price for the period needs an end."),
        ("period,2026,", "Price agreed until is empty. The days that a price"),
        ("period,2026,2025", "Price agreed until “2025”: The days that a price"),
    ],
)
def test_a_price_for_unclear_days_is_rejected(load, cells, reason):
    header = "Title,Price,Price is for,Price agreed from,Price agreed until"
    [rejection] = load(subscriptions=f"{header}\nEbb,100,{cells}\n").rejected
    assert rejection.reason.startswith(reason)


def test_what_a_price_is_for_survives_an_export(load, tmp_path):
    load(
        subscriptions="Title,From,To,Price,Price is for,Price agreed from,Price agreed until\n"
        "A,2026,2028,100,year,,\nB,2026,2028,300,period,,\n"
        "C,2026,,200,period,2026,2027\nD,2026,,,,,\n"
    )
    (folder := tmp_path / "export").mkdir()
    export(folder)
    Subscription.objects.all().delete()
    Title.objects.all().delete()
    assert import_files([folder]).rejected == []
    assert prices_stored() == [
        (100, "year", None, None),
        (300, "period", None, None),
        (200, "period", date(2026, 1, 1), date(2027, 12, 31)),
        (None, "", None, None),
    ]
