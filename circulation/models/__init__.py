from circulation.models.calendars import Calendar, Closure
from circulation.models.loans import Hold, Loan
from circulation.models.rules import DueDateRule

__all__ = ["Calendar", "Closure", "DueDateRule", "Hold", "Loan"]
