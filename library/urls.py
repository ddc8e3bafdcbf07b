from django.contrib.auth import views as auth
from django.urls import path, reverse_lazy

from library import outbox_views, token_views, views
from library.logins import LoginView

change_password = auth.PasswordChangeView.as_view(
    template_name="account/password.html", success_url=reverse_lazy("password_changed")
)
password_changed = auth.PasswordChangeDoneView.as_view(template_name="account/password.html")

urlpatterns = [
    path("login/", LoginView.as_view(), name="login"),
    path("logout/", auth.LogoutView.as_view(), name="logout"),
    path("password/", change_password, name="change_password"),
    path("password/changed/", password_changed, name="password_changed"),
    path("tokens/", token_views.tokens, name="api_tokens"),
    path("tokens/revoke/", token_views.revoke_token, name="revoke_api_token"),
    path("sublibraries/", views.choose_sublibraries, name="choose_sublibraries"),
    path("outbox/", outbox_views.letters, name="outbox"),
    path("outbox/print/", outbox_views.print_letters, name="print_letters"),
    path("outbox/<int:letter_id>/", outbox_views.letter, name="letter"),
    path("find/patrons/", views.find_patrons, name="find_patrons"),
]
