"""A synthetic network of any size, for benchmarks."""

from decimal import Decimal
from itertools import cycle, pairwise

from django.db import transaction
from tqdm import tqdm

from stations.errors import Refused
from stations.esr import check_digit
from stations.models import BlockSection, Division, Line, LineStop, SectionEnd, Station
from techmap.site.demo import profiles

LINE_LENGTH = 20
_LINE_PREFIX = "СИН-"
#: The first five digits of the codes to give out, far from the Belarusian Railway's own.
_STEMS = range(50000, 100000)


@transaction.atomic
def load_network(count: int, *, progress: bool = False) -> list[Station]:
    """Add stations with complete facts and drafts, chained into lines that take the divisions in turn."""
    used = set(Station.objects.values_list("esr", flat=True))
    free = [esr for stem in map(str, _STEMS) if (esr := stem + check_digit(stem)) not in used]
    if not 2 <= count <= len(free):
        raise Refused(f"Число синтетических станций должно быть от 2 до {len(free)}, а указано {count}.")
    divisions = list(Division.objects.all())
    if not divisions:
        raise Refused("В реестре нет ни одного отделения.")
    taken = set(Line.objects.values_list("code", flat=True))
    numbers = (number for number in range(1, len(taken) + count) if f"{_LINE_PREFIX}{number}" not in taken)
    starts = range(0, count - 1, LINE_LENGTH)  # a last station on its own joins the line before it
    added = []
    with tqdm(total=count, unit="ст.", disable=None if progress else True, leave=False) as bar:
        for (start, stop), number in zip(pairwise([*starts, count]), numbers, strict=False):
            added += _add_line(number, free[start:stop], divisions[(number - 1) % len(divisions)])
            bar.update(stop - start)
    return added


def _add_line(number: int, codes: list[str], division: Division) -> list[Station]:
    kinds = profiles.read("railway")["synthetic"]
    kind = kinds[(number - 1) % len(kinds)]
    line = Line.objects.create(code=f"{_LINE_PREFIX}{number}", name=f"Синтетический участок {number}")
    stations = [
        Station(esr=esr, name=f"Синтетическая {number}-{place}", division=division)
        for place, esr in enumerate(codes, 1)
    ]
    chain = list(zip(stations, cycle(kind["stations"])))
    for station, profile in chain:
        profiles.describe(station, profile)
        station.make_keys()
    Station.objects.bulk_create(stations)
    profiles.furnish(chain)

    distance = Decimal(0)
    stops, sections, ends = [LineStop(line=line, station=stations[0], km=distance)], [], []
    for (first, second), km in zip(pairwise(stations), cycle(map(Decimal, kind["lengths_km"]))):
        distance += km
        stops.append(LineStop(line=line, station=second, km=distance, position=len(stops)))
        section = BlockSection(length_km=km, tariff_km=km)
        near = SectionEnd(section=section, station=first, neighbour=second)
        far = SectionEnd(section=section, station=second, neighbour=first)
        profiles.equip(section, kind["sections"], near, far)
        sections.append(section)
        ends += [near, far]
    LineStop.objects.bulk_create(stops)
    BlockSection.objects.bulk_create(sections)
    SectionEnd.objects.bulk_create(ends)
    return stations
