from django.urls import path

from circulation.forms.desk import Action
from circulation.views import desk, due_dates, overdue, patrons

urlpatterns = [
    path("", desk.loan_desk, name="loan_desk"),
    path("loans/<int:loan_id>/return/", desk.change_loan, {"action": Action.RETURN}, "return_loan"),
    path("loans/<int:loan_id>/renew/", desk.change_loan, {"action": Action.RENEW}, "renew_loan"),
    path("holds/<int:hold_id>/cancel/", desk.cancel_hold, name="cancel_hold"),
    path("patrons/", patrons.patrons, name="patrons"),
    path("patrons/add/", patrons.edit_patron, name="add_patron"),
    path("patrons/<int:patron_id>/", patrons.patron, name="patron"),
    path("patrons/<int:patron_id>/edit/", patrons.edit_patron, name="edit_patron"),
    path("overdue/", overdue.overdue, name="overdue"),
    path("due-dates/", due_dates.due_dates, name="due_dates"),
]
