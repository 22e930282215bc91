"""Making a synthetic network like a site that has run for a while, without composing every map."""

from stations.models import Station
from techmap.maps.models import Draft, Edition
from techmap.maps.snapshots import snapshots_of
from techmap.planning import refresh
from techmap.planning.marks import mark
from techmap.planning.models import Reprint
from techmap.search.indexing import BACKLOG, current_standard
from techmap.search.models import Indexed


def give_snapshots():
    """Each paper edition gets today's snapshot, so that a review has its full work of comparing.

    They all have this release's outline and norms, so the first one's reprint serves for the rest.
    """
    editions = dict(Edition.objects.filter(snapshot__isnull=True).values_list("station", "pk"))
    stations = list(Station.objects.filter(editions__in=editions.values()).select_related("division"))
    for start in range(0, len(stations), 50):
        for pk, snapshot in snapshots_of(stations[start : start + 50]).items():
            Edition.objects.filter(pk=editions[pk]).update(snapshot=snapshot.dump())
    mark(Station.objects.filter(pk=stations[0].pk))
    refresh.catch_up(station=stations[0])
    first = Reprint.objects.values("program", "standard", "text").get(edition=editions.pop(stations[0].pk))
    assert not first["text"]
    Reprint.objects.bulk_create(Reprint(edition_id=pk, **first) for pk in editions.values())


def skip_indexing():
    """The drafts count as indexed, with no passages, so that the site starts idle."""
    Indexed.objects.filter(edition=None).delete()
    standard, drafts = current_standard(), Draft.objects.values_list("station", flat=True)
    Indexed.objects.bulk_create(Indexed(station_id=pk, standard=standard) for pk in drafts)
    BACKLOG.marks.delete()
