"""The shortcuts in conftest.py leave a test what the long way would."""

import pytest
from django.apps import apps
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import connection, models, transaction

from stations.models import Division, Station
from techmap.accounts.models import User
from tests.conftest import load_demo_quietly


def contents():
    """Every row of every model, less what differs between two loadings: ids, times and passwords."""
    found = {}
    for model in apps.get_models(include_auto_created=True):
        fields = [
            field.name
            for field in model._meta.concrete_fields
            if not (field.primary_key or field.is_relation or isinstance(field, models.DateTimeField))
            and field.name != "password"
        ]
        found[model] = [[row[name] for name in fields] for row in model._base_manager.order_by("pk").values()]
    return found


def test_the_stored_demo_is_the_demo(db, stored_demo):
    with transaction.atomic():
        load_demo_quietly()
        loaded = contents()
        transaction.set_rollback(True)
    assert contents() != loaded
    stored_demo[0].put_back()
    assert contents() == loaded


def test_the_demo_keeps_what_was_stored_before_it(db, stored_demo, request):
    User.objects.create(username="earlier")
    assert request.getfixturevalue("demo").name == "Уречье"
    assert User.objects.filter(username__in=["earlier", "station"]).count() == 2


@pytest.mark.django_db(transaction=True)
def test_rows_come_back_after_a_flush_and_ids_go_on_from_theirs(django_db_setup, stored_demo):
    call_command("flush", "--no-input")
    with connection.cursor() as cursor:
        for statement in connection.ops.sequence_reset_sql(no_style(), [Station]):
            cursor.execute(statement)
    for _ in range(2):  # with the counter behind the copied ids, then ahead of them
        django_db_setup.put_back()
        stored_demo[0].put_back()
        assert Station.objects.get(esr="149003").division == Division.objects.get(name="Могилевское")
        highest = Station.objects.latest("pk").pk
        assert Station.objects.create(esr="141707", name="Крупки").pk == highest + 1

    django_db_setup.put_back()
    assert (Station.objects.count(), User.objects.count(), Division.objects.count()) == (0, 0, 6)
