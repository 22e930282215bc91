"""The demo's lines, stations and users."""

from collections.abc import Mapping
from typing import Any

from django.db import transaction

from stations.access import SYSTEM
from stations.errors import Refused
from stations.facts import Facts, read_facts
from stations.models import SCOPES, Grant, Line, Station
from techmap.accounts.actions import create_user, grant_role
from techmap.accounts.models import User
from techmap.maps.models import Draft, Edition
from techmap.site.demo import entering, profiles

LOADED = "demo.loaded"
#: The columns that an import of the tariff guide fills. Anything else was entered by someone.
_FROM_THE_GUIDE = {
    "general": {"id", "kind", "operations"},
    "block-sections": {"id", "neighbour", "length_km"},
    "approaches": {"id", "neighbour"},
}


def codes(part: str = "railway") -> list[str]:
    pieces = profiles.read(part)["lines"]
    return [stop.esr for piece in pieces for stop in entering.stops_of(piece) if stop.profile]


@transaction.atomic
def load_railway() -> dict[str, str]:
    """Load the two main lines unless they are there. Returns the passwords of the users that it created.

    A user who exists already is someone's own: their password and roles stay.
    """
    _load("railway")
    users = profiles.read("railway")["users"]
    existing = set(User.objects.filter(username__in=users).values_list("username", flat=True))
    return {
        name: create_user(
            SYSTEM, User(username=name, post=user["post"]), *_grants(user, user.get("over", ()))
        )
        for name, user in users.items()
        if name not in existing
    }


@transaction.atomic
def load_kinds() -> bool:
    """After ``load_railway``: an unstaffed station, a loop and a junction. Says whether they are new."""
    if not _load("kinds"):
        return False
    for name, over in profiles.read("kinds")["over"].items():
        if user := demo_user(name):
            for grant in _grants(profiles.read("railway")["users"][name], over):
                grant.user = user
                grant_role(SYSTEM, grant)
    return True


def demo_user(username: str) -> User | None:
    """Never a real person who happens to have a demo user's name."""
    post = profiles.read("railway")["users"][username]["post"]
    return User.objects.filter(username=username, post=post).first()


def _load(part: str) -> bool:
    source, stations = profiles.read(part), Station.objects.filter(esr__in=codes(part))
    if stations.filter(is_demo=True).exists():
        return False
    _refuse_real_facts(list(stations.all()))
    for piece in source["lines"]:
        entering.lay_line(piece)
    for piece in source["lines"]:
        entering.fill_stations(piece)
    for esr, texts in source["additions"].items():
        for key, html in texts.items():
            entering.add_text(stations.get(esr=esr), key, html)
    # The one thing that no page does: only the demo may call a station's facts made up.
    stations.update(is_demo=True)
    for station in stations.all():
        SYSTEM.log(station, "Загружены демонстрационные данные", code=LOADED)
    return True


def _refuse_real_facts(stations: list[Station]) -> None:
    facts = read_facts(stations, with_set_aside=True)
    mapped = {
        pk
        for model in (Draft, Edition)
        for pk in model.objects.filter(station__in=stations).values_list("station", flat=True)
    }
    if taken := [s.name for s in stations if s.absent or s.pk in mapped or _were_entered(facts[s.pk])]:
        raise Refused(
            f"Демонстрационные данные не загружены: они заменили бы уже внесенные ({', '.join(taken)}). "
            "Загрузите их в отдельную базу, указав другую папку в TECHMAP_DATA_DIR."
        )


def _were_entered(facts: Facts) -> bool:
    return any(
        value not in (None, "") and column not in _FROM_THE_GUIDE.get(table, ())
        for table, rows in facts.items()
        for row in rows
        for column, value in row.items()
    )


def _grants(user: Mapping[str, Any], over: list[str]) -> list[Grant]:
    role, stations = user["role"], Station.objects.filter(esr__in=over).order_by("pk")
    match SCOPES.get(role):
        case "station":
            return [Grant(role=role, station=station) for station in stations]
        case "division":
            return [Grant(role=role, division=station.division) for station in stations if station.division]
        case "line":
            lines = Line.objects.filter(stops__station__in=stations).distinct()
            return [Grant(role=role, line=line) for line in lines]
    return [Grant(role=role)]
