"""Makes every form safe to send twice, and keeps what a lapsed login would lose.

No view or template takes part: `keys` marks the forms of each page on its way out, and the
middleware reads the mark when one comes back.
"""

from datetime import timedelta

from django.utils import timezone

from library.models import Submission

REMEMBERED_FOR = timedelta(days=7)


def forget_old() -> None:
    Submission.objects.filter(at__lt=timezone.now() - REMEMBERED_FOR).delete()
