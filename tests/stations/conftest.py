"""A small register of its own, so that these tests do not depend on the demo's figures."""

import pytest

from stations.models import Division, Grant, Role, Station
from techmap.accounts.models import User


@pytest.fixture
def station(db):
    """Уречье in the Могилевское division, with a user named after each role and Крупки elsewhere."""
    ours, theirs = (Division.objects.get(name=name) for name in ("Могилевское", "Минское"))
    station = Station.objects.create(esr="149003", name="Уречье", division=ours)
    Station.objects.create(esr="141707", name="Крупки", division=theirs)
    scopes = {"staff": {"station": station}, "reviewer": {"division": ours}, "approver": {"division": ours}}
    for role in Role.values:
        Grant.objects.create(user=User.objects.create(username=role), role=role, **scopes.get(role, {}))
    return station
