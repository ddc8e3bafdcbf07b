from datetime import date

from library.bulk import insert_all
from serials.models import Issue
from tests.factories import make_title


def test_rows_are_stored_as_bulk_create_stores_them(db):
    title = make_title()

    def issues():
        return [
            Issue(
                title_id=title.pk,
                values={"a": str(n), "i": "2027"},
                date=date(2027, 1, n % 28 + 1),
                description=f"100% '{n}'\t\\N\n",
            )
            for n in range(700)
        ]

    theirs, ours = Issue.objects.bulk_create(issues()), issues()
    insert_all(ours)
    stored = {row.pop("id"): row for row in Issue.objects.values()}
    assert [stored[issue.pk] for issue in ours] == [stored[issue.pk] for issue in theirs]
