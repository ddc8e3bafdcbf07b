import pytest

from library.errors import Refusal
from library.models import Role
from serials.models import HoldingsRecord, Period
from serials.services.holdings import save_record
from tests.factories import make_title, make_user, reloaded, sublibrary, subscribe


@pytest.fixture
def record(db):
    """An unsaved change to a record of MAIN that a subscription of LAW is linked to."""
    record = HoldingsRecord.objects.create(title=make_title(), sublibrary=sublibrary())
    subscribe(record.title, "LAW", holdings=record)
    record.call_number = "K 2"
    return record


def test_a_record_that_another_sublibrary_follows_is_not_changed(record):
    with pytest.raises(Refusal, match="Another sublibrary uses this record"):
        save_record(record, by=make_user(Role.MANAGER, "MAIN"))
    assert reloaded(record).call_number == ""


def test_a_manager_of_both_sublibraries_may_change_it(record):
    save_record(record, by=make_user(Role.MANAGER, "MAIN", "LAW"))
    assert Period.objects.get().call_number == "K 2"


def test_a_temporary_location_elsewhere_does_not_stand_in_the_way(record):
    Period.objects.update(temporary_location=True)
    save_record(record, by=make_user(Role.MANAGER, "MAIN"))
    assert reloaded(record).call_number == "K 2"
