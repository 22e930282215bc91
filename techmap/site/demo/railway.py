"""The demo's two lines and its users."""

from decimal import Decimal
from itertools import pairwise
from typing import Any

from django.db import transaction

from stations.access import SYSTEM
from stations.actions import announce
from stations.errors import Refused
from stations.facts import Facts, read_facts
from stations.models import SCOPES, BlockSection, Division, Grant, Line, LineStop, Station
from techmap.accounts.actions import create_user
from techmap.accounts.models import User
from techmap.maps.models import Draft, Edition, SectionText
from techmap.site.demo import profiles

LOADED = "demo.loaded"
#: The columns that an import of the tariff guide fills. Anything else was entered by someone.
_FROM_THE_GUIDE = {
    "general": {"id", "kind", "operations"},
    "block-sections": {"id", "neighbour", "length_km"},
    "approaches": {"id", "neighbour"},
}


def codes() -> list[str]:
    return [esr for line in profiles.read("railway")["lines"] for esr, *_ in line["stops"]]


@transaction.atomic
def load_railway() -> dict[str, str]:
    """Load the demo unless it is there. Returns the passwords of the users that this call created."""
    demo = profiles.read("railway")
    stations = Station.objects.in_bulk(codes(), field_name="esr")
    if not any(station.is_demo for station in stations.values()):
        _refuse_real_facts(list(stations.values()))
        for line in demo["lines"]:
            _load_line(line, stations)
        for esr, texts in demo["additions"].items():
            for key, html in texts.items():
                SectionText.objects.create(draft=stations[esr].draft, key=key, html=html, is_addition=True)
        announce(SYSTEM, stations.values())
    return _create_users(demo["users"], stations)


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


def _load_line(source: dict[str, Any], stations: dict[str, Station]) -> None:
    division, _ = Division.objects.get_or_create(name=source["division"])
    line, _ = Line.objects.get_or_create(code=source["code"], defaults={"name": source["name"]})
    chain = []
    for position, (esr, name, km, profile) in enumerate(source["stops"]):
        station = stations.setdefault(esr, Station(esr=esr, name=name))
        station.division = station.division or division
        profiles.describe(station, profile)
        station.save()
        SYSTEM.log(station, "Загружены демонстрационные данные", code=LOADED)
        LineStop.objects.get_or_create(line=line, station=station, defaults={"km": km, "position": position})
        chain.append((station, profile, km))
    profiles.furnish((station, profile) for station, profile, _ in chain)
    for (first, _, start), (second, _, finish) in pairwise(chain):
        section = BlockSection.between(first, second)
        section.take_tariff_length(Decimal(finish - start))
        near, far = sorted(section.ends.all(), key=lambda end: end.station_id != first.pk)
        profiles.equip(section, source["sections"], near, far)
        for record in (section, near, far):
            record.save()


def _create_users(users: dict[str, dict[str, Any]], stations: dict[str, Station]) -> dict[str, str]:
    """A user who exists already is someone's own: their password and roles stay."""
    existing = set(User.objects.filter(username__in=users).values_list("username", flat=True))
    passwords = {}
    for username, user in users.items():
        if username not in existing:
            grants = _grants(user["role"], [stations[esr] for esr in user.get("over", ()) if esr in stations])
            passwords[username] = create_user(SYSTEM, User(username=username, post=user["post"]), *grants)
    return passwords


def _grants(role: str, stations: list[Station]) -> list[Grant]:
    match SCOPES.get(role):
        case "station":
            return [Grant(role=role, station=station) for station in stations]
        case "division":
            return [Grant(role=role, division=station.division) for station in stations if station.division]
        case "line":
            lines = Line.objects.filter(stops__station__in=stations).distinct()
            return [Grant(role=role, line=line) for line in lines]
    return [Grant(role=role)]
