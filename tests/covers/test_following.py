from datetime import date

import pytest
from django.urls import reverse

from library import outbox
from library.errors import Refusal
from library.models import Role
from serials.models import Item, LogEntry, Pattern, Revision, Schedule, StartingPoint
from serials.services import claims, following, revisions
from serials.services.check_in import take_back
from serials.services.following import history
from serials.services.prediction import retire_pattern, save_pattern
from serials.services.statements import holdings_of
from tests.covers.conftest import Desk
from tests.factories import MONTHLY, make_title, open_year, subscribe


def claim(description):
    item = Item.objects.get(issue__description=description)
    outbox.confirm(claims.claim_item(item))
    return item


def test_a_title_gets_its_pattern_from_two_arrivals(bare):
    assert not bare.monthly(1).revision
    receipt = bare.monthly(2)
    assert "A pattern was learned" in receipt.remarks[-1]
    assert bare.expected(2) == ["v.5:no.3 (2027:Mar.)", "v.5:no.4 (2027:Apr.)"]
    assert LogEntry.objects.filter(action="prediction.learned").count() == 1


def test_a_foreseen_piece_costs_no_learning(bare, monkeypatch):
    bare.monthly(1, 2)
    monkeypatch.setattr(history, "learn_pattern", lambda *given, **more: 1 / 0)
    assert bare.monthly(3).remarks == []


def test_a_surprise_replaces_what_is_expected_and_nothing_that_arrived(bare):
    bare.monthly(1, 2, 3, 4)
    arrived = list(Item.objects.filter(state="arrived").values())
    for month, text in ((6, "v.5 no.5 June 2027"), (8, "v.5 no.6 August 2027")):
        bare.on(2027, month, 8)
        receipt = bare.take(text)
    assert "learned again" in " ".join(receipt.remarks)
    assert bare.expected(1)[0].endswith("(2027:Oct.)")
    assert list(Item.objects.filter(state="arrived").values())[:4] == arrived


def test_a_lost_issue_is_claimed_once_a_later_one_has_come(bare):
    bare.monthly(1, 2, 3)
    assert bare.claimed_on(2027, 5, 7) == []
    bare.monthly(5)
    assert bare.claimed_on(2027, 5, 9) == ["v.5:no.4 (2027:Apr.)"]


def test_a_lost_issue_that_nobody_foresaw_is_claimed(bare):
    bare.monthly(1, 2, 3, 4)
    bare.on(2027, 6, 8)
    bare.take("v.6 no.2 June 2027")
    assert bare.claimed_on(2027, 6, 9) == ["v.6:no.1 (2027:May)"]


@pytest.mark.parametrize(("month", "name"), [(5, "May"), (6, "June"), (7, "July")])
def test_a_claimed_issue_that_never_existed_is_closed(bare, month, name):
    bare.monthly(1, 2, 3, 4)
    claimed = claim("v.5:no.5 (2027:May)")
    bare.on(2027, month, 20)
    receipt = bare.take(f"v.6 no.1 {name} 2027")
    claimed.refresh_from_db()
    [holdings] = holdings_of([bare.title])
    assert claimed.state == "not_published"
    assert "Closed as never published: v.5:no.5 (2027:May)." in receipt.remarks
    assert holdings.gaps(holdings.places[0]) == []


def test_the_lost_last_issue_of_a_volume_is_claimed(bare):
    bare.monthly(*range(1, 12))
    bare.monthly(1, volume=6, year=2028)
    assert bare.claimed_on(2028, 1, 9) == ["v.5:no.12 (2027:Dec.)"]


def test_a_claimed_issue_that_comes_late_keeps_its_claim(bare):
    bare.monthly(1, 2, 3, 4)
    claimed = claim("v.5:no.5 (2027:May)")
    bare.on(2027, 8, 8)
    assert bare.take("v.5 no.5 August 2027").item == claimed


def test_a_number_that_the_dates_leave_no_room_for_waits_and_is_then_closed(bare):
    bare.monthly(1, 2, 3, 4)
    bare.on(2027, 5, 8)
    bare.take("v.5 no.6 May 2027")
    jumped = Item.objects.get(issue__values__b="5")
    assert jumped.is_expected
    assert bare.claimed_on(2027, 6, 7) == []
    bare.take("v.5 no.7 June 2027")
    jumped.refresh_from_db()
    assert jumped.state == "not_published"


def test_a_number_that_two_volumes_lack_is_closed_in_both(bare):
    for volume, year in ((5, 2027), (6, 2028)):
        for number, month in enumerate(("April", "July", "October"), 1):
            bare.on(year, 1 + 3 * number, 8)
            bare.take(f"v.{volume} no.{number} {month} {year}")
    bare.on(2029, 4, 8)
    bare.take("v.7 no.1 April 2029")
    assert bare.claimed_on(2029, 4, 9) == []
    assert not Item.objects.late(date(2029, 4, 9))


def test_a_silent_title_is_claimed_and_shown_on_the_desk(bare, log_in):
    bare.monthly(1, 2, 3)
    assert not Item.objects.of_silent_copies(date(2027, 4, 20))
    assert bare.claimed_on(2027, 9, 1) == ["v.5:no.4 (2027:Apr.)"]
    silent = log_in(Role.VIEWER).get("/").context["lists"]["silent"]
    assert [str(item.issue) for item in silent["rows"]] == ["v.5:no.4 (2027:Apr.)"]


def test_a_back_issue_does_not_disturb_the_forecast(bare):
    bare.monthly(1, 2, 3)
    before = bare.expected()
    assert not bare.take("v.2 no.7 June 2024").revision
    assert bare.expected() == before


def test_old_volumes_typed_in_open_no_backlog(bare):
    bare.take("v.1 no.1 January 2019")
    bare.take("v.1 no.2 February 2019")
    assert bare.expected() == []


def test_covers_without_dates_are_followed_by_their_days_of_arrival(bare):
    for number in (1, 2, 3):
        bare.on(2027, 2 + number, 15)
        bare.take(f"Heft {number}")
    assert bare.expected(1)[0].startswith("Heft 4")


def test_the_change_of_pattern_is_undone_by_itself(bare):
    bare.monthly(1, 2, 3)
    pattern, expected = Pattern.objects.get().text, bare.expected()
    receipt = bare.take("v.6 no.1 April 2027")
    revisions.undo(receipt.revision)
    assert Pattern.objects.get().text == pattern
    assert bare.expected() == expected
    assert bare.issues(state="arrived")[-1] == "v.6:no.1 (2027:Apr.)"
    assert str(LogEntry.objects.first()).startswith("Undone: Pattern learned")


def test_undoing_the_check_in_undoes_what_it_taught(bare):
    bare.monthly(1, 2, 3)
    before = list(Item.objects.order_by("pk").values()), list(StartingPoint.objects.values())
    take_back(bare.take("v.6 no.1 April 2027").item)
    assert (
        list(Item.objects.order_by("pk").values()),
        list(StartingPoint.objects.values()),
    ) == before


@pytest.mark.parametrize("later", ["arrival", "claim"])
def test_a_change_that_later_work_depends_on_is_not_undone(bare, later):
    revision = bare.monthly(1, 2).revision
    bare.monthly(3) if later == "arrival" else claim("v.5:no.3 (2027:Mar.)")
    before = list(Item.objects.values())
    with pytest.raises(Refusal, match="later work"):
        revisions.undo(revision)
    assert list(Item.objects.values()) == before
    assert Revision.objects.filter(pk=revision.pk).exists()


def test_a_given_pattern_stays_and_its_contradicted_claims_wait(given, manager):
    before = list(Pattern.objects.values()), list(StartingPoint.objects.values())
    receipt = given.take("v.6 no.1 March 2027")
    assert receipt.needs_correction
    assert (list(Pattern.objects.values()), list(StartingPoint.objects.values())) == before
    assert given.claimed_on(2027, 3, 20) == []
    assert "leave no room for it" in manager.get(reverse("claims"), {"show": "waiting"}).text
    assert "1 claim waits" in manager.get(reverse("claims")).text


def test_a_manager_corrects_it_in_one_click(given, manager):
    given.take("v.6 no.1 March 2027")
    assert list(manager.get("/").context["lists"]["corrections"]["rows"]) == [given.title]
    manager.post(reverse("correct_pattern", args=[given.title.pk]))
    assert given.expected(1) == ["v.6:no.2 (2027:Apr.)"]
    assert not Item.objects.contradicted()
    assert not following.follows(given.title.pk)


def test_keeping_the_pattern_lets_the_claims_go(given):
    given.take("v.6 no.1 March 2027")
    following.keep(given.title)
    assert given.claimed_on(2027, 3, 20) == ["v.5:no.3 (2027:Mar.)"]


def test_a_piece_that_fits_the_pattern_again_ends_the_doubt(given):
    given.take("v.5 no.3 April 2027")
    assert Item.objects.contradicted()
    given.monthly(4)
    assert not Item.objects.contradicted()


def test_a_lost_issue_of_a_given_pattern_is_claimed_despite_a_surprise(given):
    given.on(2027, 5, 8)
    given.take("v.5 no.4 May 2027")
    assert given.claimed_on(2027, 5, 9) == ["v.5:no.3 (2027:Mar.)"]


def test_a_schedule_follows_only_once_it_is_switched_on_in_bulk(manager, time_machine):
    title = make_title()
    Schedule.objects.create(title=title, year="2027", volume="5", first_date=date(2027, 1, 1))
    period = subscribe(title).periods.get()
    open_year()
    manager.post(reverse("follow_ticked"), {"period": period.pk, "follow": "on"})
    desk = Desk(title, time_machine)
    desk.monthly(1, 2)
    assert Schedule.objects.exists()
    desk.take("v.6 no.1 March 2027")
    assert not Schedule.objects.exists()
    assert desk.expected(1)[0].startswith("Vol. 6, no. 2")


def test_a_learned_pattern_that_staff_edit_or_retire_is_left_alone(bare):
    bare.monthly(1, 2)
    save_pattern(StartingPoint.objects.get())
    assert not following.follows(bare.title.pk)
    Pattern.objects.update(learned=True)
    retire_pattern(Pattern.objects.get())
    assert not following.follows(bare.title.pk)


def test_a_restart_keeps_an_issue_whose_number_repeats(given):
    again = Pattern(title=given.title, text=MONTHLY)
    Item.objects.expected().delete()
    save_pattern(StartingPoint(pattern=again, text="$a 5 $b 2 $i 2027 $j 03 $3 20270305"))
    open_year()
    assert given.expected(1) == ["v.5:no.2 (2027:Mar.)"]


@pytest.mark.parametrize("wrong", [4, 6, 50])
def test_a_misprinted_volume_stops_neither_following_nor_is_it_claimed(bare, wrong):
    bare.monthly(1, 2, 3, 4)
    bare.monthly(5, volume=wrong)
    bare.monthly(6)
    assert bare.expected(2) == ["v.5:no.7 (2027:July)", "v.5:no.8 (2027:Aug.)"]
    bare.monthly(7, 9)
    assert bare.claimed_on(2027, 10, 1) == ["v.5:no.8 (2027:Aug.)"]


def test_a_volumes_last_issue_that_appears_after_the_next_volume_began_is_no_misprint(bare):
    bare.monthly(1, 2, 3)
    for month, text in ((5, "v.6 no.1 May 2027"), (6, "v.5 no.4 June 2027")):
        bare.on(2027, month, 8)
        bare.take(text)
    assert bare.expected(1)[0].startswith("v.6:no.2 ")
