from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from random import Random

from tests.servers import serving
from tests.smtp_server import MailServer


def test_twenty_clerks_check_in_claim_and_return_at_once(library):
    clerks = library.stage("titles(4, opened=True, routed=True)", clerks=20)
    items = library.rows("SELECT title_id, id FROM serials_item ORDER BY id")
    arriving, late = items[::2], items[1::4]
    mail = MailServer()
    env = library.env | {"SERIALDESK_SMTP_URL": f"smtp://127.0.0.1:{mail.port}"}

    def work(number):
        """Five clerks go for each piece of work."""
        clerk, server, statuses = clerks[number], servers[number // 4 % len(servers)], []
        own = arriving[number % 4 :: 4] + late[number % 4 :: 4]
        for title, item in Random(number // 8).sample(own, len(own)):
            if (title, item) in late:
                statuses.append(clerk.post(server, "/claims/send/", number=1, claim_1=item))
                continue
            statuses.append(clerk.post(server, "/check-in/", item=item))
            statuses.append(clerk.post(server, "/routing/return/", item=item))
        return [*statuses, clerk.ask(server, "GET", "/")]

    with ExitStack() as stack:
        mail.start()
        stack.callback(mail.stop)
        servers = [stack.enter_context(serving(env)) for _ in range(2 if library.postgres else 1)]
        with ThreadPoolExecutor(len(clerks)) as pool:
            statuses = {status for own in pool.map(work, range(len(clerks))) for status in own}

    assert statuses == {200, 302}
    once_each = [
        "serials_item WHERE state = 'arrived'",
        "serials_logentry WHERE kind = 'check_in'",
        "serials_trip",
        "circulation_loan",
        "circulation_loan WHERE returned_at IS NOT NULL",
        "(SELECT DISTINCT barcode FROM serials_item WHERE barcode != '') AS codes",
    ]
    assert [library.count(rows) for rows in once_each] == [len(arriving)] * len(once_each)
    claims = ["serials_claim", "serials_item WHERE claim_count = 1"]
    assert [*map(library.count, claims), len(mail.received)] == [len(late)] * 3
