from decimal import Decimal

import pytest

from serials.exchange.spreadsheets.prices import price
from serials.models import Period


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
