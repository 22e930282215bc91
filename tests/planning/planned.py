"""Plan items written straight into the database, for tests of what shows them; and a new norm."""

from stations.access import SYSTEM
from stations.esr import check_digit
from stations.models import Division, Station
from techmap.maps import norms
from techmap.maps.actions import figures
from techmap.planning.models import Item, Mark


def planned(name, due, division="Минское", code="no_map", text="Утвержденной карты нет", **fields):
    stem = str(60000 + Station.objects.count())
    station = Station.objects.create(
        esr=stem + check_digit(stem), name=name, division=Division.objects.filter(name=division).first()
    )
    Mark.objects.all().delete()  # a review would replace the item with the true one
    item = Item.objects.create(station=station, opened_on=due, due=due, **fields)
    item.reasons.create(key=code, code=code, text=text, since=due, deadline=due)
    return item


def set_norm(key, value):
    rows = norms.RAILWAY_NORMS.rows(None)
    figures.save_norms(
        SYSTEM,
        [{"id": r["id"], **({"value": value, "source": "Приказ"} if r["key"] == key else {})} for r in rows],
    )
