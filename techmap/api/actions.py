"""Issuing and revoking tokens."""

import secrets
from datetime import timedelta

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from stations.access import Actor, Right
from stations.errors import Forbidden, NotFound, Refused
from stations.text import tidy
from techmap.accounts.models import User
from techmap.api.models import Token

__all__ = ["MAX_DAYS", "MAX_NAME", "create_token", "revocable", "revoke_token"]

MAX_DAYS = 3650
MAX_NAME = 100


@transaction.atomic
def create_token(actor: Actor, user: User, name: str = "", days: int | None = None) -> str:
    """Returns the secret, which is stored nowhere."""
    if not actor.is_system and actor.user_id != user.pk:
        raise Forbidden("Токен можно создать только для себя.")
    if not user.is_active:
        raise Refused(f"Пользователь {user.username} отключен.")
    if days is not None and not 1 <= days <= MAX_DAYS:
        raise Refused(f"Срок действия токена должен быть от 1 до {MAX_DAYS} дней.")
    if len(name := tidy(name)) > MAX_NAME:
        raise Refused(f"Название должно быть не длиннее {MAX_NAME} знаков, а введено {len(name)}.")
    secret = secrets.token_hex(32)
    expires_at = timezone.now() + timedelta(days=days) if days else None
    token = user.tokens.create(name=name, digest=Token.digest_of(secret), expires_at=expires_at)
    actor.log(None, f"Пользователю {user.username} выдан токен API", after=str(token), code="token.issued")
    return secret


def revocable(actor: Actor) -> QuerySet[Token]:
    """One's own; for the administrator, everyone's."""
    tokens = Token.objects.select_related("user")
    return tokens if actor.can(Right.ADMINISTER) else tokens.filter(user=actor.signatory())


@transaction.atomic
def revoke_token(actor: Actor, token_id: int) -> None:
    token = revocable(actor).filter(pk=token_id).first()
    if token is None:
        raise NotFound("У вас нет такого токена.")
    if Token.objects.filter(pk=token.pk, revoked_at=None).update(revoked_at=timezone.now()):
        actor.log(
            None,
            f"Отозван токен API пользователя {token.user.username}",
            before=str(token),
            code="token.revoked",
        )
