"""Changes to users and their roles."""

from datetime import timedelta

from axes.utils import reset as forget_failed_sign_ins
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.crypto import get_random_string

from stations.access import SYSTEM, Actor, Right
from stations.errors import Refused
from stations.models import Change, Grant, Role
from techmap.accounts.models import User

__all__ = [
    "RESET_LETTERS_PER_HOUR",
    "claim_reset_letter",
    "create_administrator",
    "create_user",
    "grant_role",
    "issue_password",
    "reset_password",
    "revoke_role",
    "save_user",
]

RESET_LETTERS_PER_HOUR = 3
_RESET_ASKED = "user.reset_asked"


def _keep_an_administrator() -> None:
    if not Grant.objects.filter(role=Role.ADMIN, user__is_active=True).exists():
        raise Refused("В системе должен остаться хотя бы один действующий администратор.")


def _take_turns() -> None:
    """Two administrators must not disable each other at the same moment."""
    list(Grant.objects.filter(role=Role.ADMIN).select_for_update())


def _describe(user: User | None) -> str:
    if user is None:
        return ""
    parts = (user.username, user.full_name, user.post, user.email, "" if user.is_active else "отключен")
    return ", ".join(filter(None, parts))


@transaction.atomic
def save_user(actor: Actor, user: User) -> None:
    actor.require(Right.ADMINISTER)
    _take_turns()
    stored = User.objects.filter(pk=user.pk).first()
    user.save()
    if stored and stored.is_active and not user.is_active:
        _keep_an_administrator()
    actor.log(None, "Пользователь", _describe(stored), _describe(user), code="user.saved")


@transaction.atomic
def issue_password(actor: Actor, user: User) -> str:
    """Give the user a new generated password, which ends their sessions and any lock-out."""
    actor.require(Right.ADMINISTER)
    password = get_random_string(14, "abcdefghjkmnpqrstuvwxyzABCDEFGHJKMNPQRSTUVWXYZ23456789")
    user.set_password(password)
    user.save(update_fields=["password"])
    forget_failed_sign_ins(username=user.username)
    actor.log(None, f"Пользователю {user.username} выдан новый пароль", code="user.password_issued")
    return password


@transaction.atomic
def grant_role(actor: Actor, grant: Grant) -> None:
    actor.require(Right.ADMINISTER)
    scope = {"station": grant.station, "division": grant.division, "line": grant.line}
    if not grant.user.grants.filter(role=grant.role, **scope).exists():
        grant.save()
        actor.log(None, f"Роль пользователя {grant.user.username}", after=str(grant), code="user.role_given")


@transaction.atomic
def revoke_role(actor: Actor, grant: Grant) -> None:
    actor.require(Right.ADMINISTER)
    _take_turns()
    actor.log(None, f"Роль пользователя {grant.user.username}", before=str(grant), code="user.role_taken")
    grant.delete()
    if grant.role == Role.ADMIN:
        _keep_an_administrator()


@transaction.atomic
def create_user(actor: Actor, user: User, *grants: Grant) -> str:
    """Add a user with their roles, and return the generated password."""
    save_user(actor, user)
    for grant in grants:
        grant.user = user
        grant_role(actor, grant)
    return issue_password(actor, user)


def create_administrator(username: str, email: str = "") -> str:
    """For whoever has the server's command line. Returns the generated password."""
    user = User(username=username, email=email, post="Администратор")
    try:
        user.full_clean(exclude=["password"])
    except ValidationError as error:
        raise Refused(" ".join(error.messages)) from error
    return create_user(SYSTEM, user, Grant(role=Role.ADMIN))


@transaction.atomic
def claim_reset_letter(user: User) -> bool:
    """Whether one more letter may go to this user. The log keeps the count, for all processes alike."""
    user.refresh_from_db(from_queryset=User.objects.select_for_update(no_key=True))
    recent = Change.objects.filter(
        code=_RESET_ASKED, after=user.username, at__gt=timezone.now() - timedelta(hours=1)
    )
    if recent.count() >= RESET_LETTERS_PER_HOUR:
        return False
    SYSTEM.log(None, "Запрошено восстановление пароля", after=user.username, code=_RESET_ASKED)
    return True


@transaction.atomic
def reset_password(user: User, password: str) -> None:
    """For a user who has shown the link from their letter. Ends their sessions and any lock-out."""
    user.set_password(password)
    user.save(update_fields=["password"])
    forget_failed_sign_ins(username=user.username)
    Actor.of(user).log(
        None,
        f"Пользователь {user.username} задал новый пароль по ссылке из письма",
        code="user.password_reset",
    )
