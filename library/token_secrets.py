"""Makes an API token's secret, and finds the user to whom a secret belongs."""

import hashlib
import secrets
from contextlib import suppress
from datetime import timedelta

from django.contrib.auth.models import User
from django.db import OperationalError
from django.utils import timezone

from library.models import ApiToken

PREFIX = "sdk_"
LAST_USE_PRECISION = timedelta(minutes=5)


def create_token(user: User, name: str) -> str:
    """Create a token and return its secret, which is not stored and cannot be shown again."""
    secret = PREFIX + secrets.token_urlsafe(32)
    ApiToken.objects.create(user=user, name=name, digest=_digest(secret))
    return secret


def revoke(token: ApiToken) -> None:
    token.delete()


def user_of(secret: str) -> User | None:
    tokens = ApiToken.objects.filter(digest=_digest(secret), user__is_active=True)
    if not (token := tokens.select_related("user").first()):
        return None
    _note_use(token)
    return token.user


def _digest(secret: str) -> str:
    # 256 random bits cannot be guessed, so a slow password hash would add nothing.
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def _note_use(token: ApiToken) -> None:
    now = timezone.now()
    if not token.last_used_at or now - token.last_used_at >= LAST_USE_PRECISION:
        # A read should not fail because a long import holds SQLite's write lock.
        with suppress(OperationalError):
            ApiToken.objects.filter(pk=token.pk).update(last_used_at=now)
