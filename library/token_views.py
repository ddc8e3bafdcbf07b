"""Serves the page on which staff make and revoke their own API tokens."""

from typing import Any

from django import forms
from django.contrib import messages
from django.contrib.auth.models import User
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from library.access import StaffRequest, requires
from library.forms import StaffForm
from library.models import Role
from library.token_secrets import create_token, revoke
from library.web import id_in, page_of, posted


class TokenForm(StaffForm):
    name = forms.CharField(
        label=_("Name"), max_length=100, help_text=_("The program that will use the token.")
    )

    def __init__(self, *args: Any, user: User, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.user = user

    def clean_name(self) -> str:
        # This also keeps a reload of the page from making a second token.
        name: str = self.cleaned_data["name"]
        if self.user.api_tokens.filter(name=name).exists():
            raise forms.ValidationError(
                gettext("You already have a token of this name. Revoke it, or use another name.")
            )
        return name


@requires(Role.VIEWER)
@never_cache
def tokens(request: StaffRequest) -> HttpResponse:
    form, secret = TokenForm(posted(request), user=request.user), ""
    if form.is_valid():
        # Shown without a redirect, which would have to keep the secret in a cookie or session.
        secret = create_token(request.user, form.cleaned_data["name"])
        form = TokenForm(user=request.user)
    page = page_of(request, request.user.api_tokens.all())
    return render(request, "account/tokens.html", {"form": form, "secret": secret, "page": page})


@requires(Role.VIEWER)
@require_POST
def revoke_token(request: StaffRequest) -> HttpResponse:
    token = get_object_or_404(request.user.api_tokens, pk=id_in(request.POST, "token"))
    revoke(token)
    messages.success(request, gettext("The token “%(name)s” is revoked.") % {"name": token.name})
    return redirect("api_tokens")
