"""Random days of work on one title.

To hunt for longer, and see how often each step is done or refused:

    SERIALDESK_EXAMPLES=300 SERIALDESK_SEED=7 pytest -s tests/days_of_work/test_days_of_work.py

SERIALDESK_SHRINK=1 shortens a failure, which takes minutes.
"""

import os
from collections import Counter
from types import SimpleNamespace

from hypothesis import HealthCheck, Phase, seed, settings
from hypothesis.stateful import run_state_machine_as_test

from serials.models import Unit
from tests.days_of_work.rules import PATTERNS, DaysOfWork

SEED = int(os.environ.get("SERIALDESK_SEED", 1))
RUN = settings(
    max_examples=int(os.environ.get("SERIALDESK_EXAMPLES", 3)),
    stateful_step_count=int(os.environ.get("SERIALDESK_STEPS", 32)),
    phases=[Phase.generate, *([Phase.shrink] if os.environ.get("SERIALDESK_SHRINK") else [])],
    report_multiple_bugs=False,
    suppress_health_check=list(HealthCheck),
)


def test_no_day_of_work_breaks_a_rule(staff_client):
    tally = Counter()
    run_state_machine_as_test(seed(SEED)(lambda: DaysOfWork(staff_client, tally)), settings=RUN)
    for name in sorted({name for name, _outcome in tally}):
        print(name, {outcome: tally[name, outcome] for outcome in ("done", "refused", "idle")})


TERMS = {"first_claim_days": 0, "second_claim_days": 7, "keep_months": 2}
# Each step takes the first row that suits it. A new rule needs a line here.
TOUR = [
    ("hold", {"code": "P1", "on_the_shelf": True}),
    ("bind", {"most": 2}),
    ("unbind", {}),
    ("lend", {"code": "P1"}),
    ("route", {}),
    ("return_from_routing", {"goes_on": True}),
    ("take_back", {}),
    ("undo", {}),
    ("claim", {"at_once": False}),
    ("discard_letter", {}),
    ("claim_in_batch", {"at_once": False}),
    ("check_in", {"routed": True}),
    ("send_letter", {}),
    ("reply", {"days": 20}),
    ("hold", {"code": "P2", "on_the_shelf": False}),
    ("merge", {"steps": [0, 1]}),
    ("mark", {"state": "missing"}),
    ("duplicate", {}),
    ("add", {"year": 2027, "number": 2, "unit": Unit.MAIN, "with_month": False}),
    ("change_vendor", {}),
    ("time_passes", {"days": 75}),
    ("lend", {"code": "P2"}),
    ("change_terms", {"values": TERMS}),
    ("discard", {}),
    ("type_the_cover", {"kind": "new volume"}),
    ("settle_the_doubt", {"corrects": True}),
    ("undo_revision", {}),
    ("switch_following", {}),
    ("type_it_again", {"answer": "extra"}),
    ("restart", {"pattern": PATTERNS[0], "is_new": True, "day": 25, "renumbered": False}),
    ("open", {"by_hand": True}),
    ("end_or_extend", {"days": -40}),
    ("split_period", {"days": 60, "code": "NORD", "direct": True}),
]


def test_every_rule_can_change_something(staff_client):
    """A short random run leaves rules out, and one that is always refused would prove nothing."""
    tally = Counter()
    machine = DaysOfWork(staff_client, tally)
    try:
        machine.subscribe(
            SimpleNamespace(choice=lambda rows: rows[0], random=lambda: 0.5), 2, False
        )
        for name, arguments in TOUR:
            getattr(machine, name)(**arguments)
    finally:
        machine.teardown()

    assert [step for step in tally if step[1] != "done"] == []
    assert {name for name, _arguments in TOUR} == {rule.function.__name__ for rule in machine.rules}
