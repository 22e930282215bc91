"""Each check of sense, just on either side of its limit."""

from datetime import date

import pytest

from techmap.composer.checks import findings
from techmap.composer.composing.map import Map
from tests.maps.worked_station import ESR, WEST, both, operation, side, station

TODAY = date(2026, 6, 15)
NO_BLOCKS = {"block_1_m": None, "block_2_m": None}  # the worked station has no automatic block


def tracks(*lengths):
    rows = [
        {"number": str(n), "purpose": "receiving", "useful_length_m": m} for n, m in enumerate(lengths, 1)
    ]
    return {"tracks": [*rows, {"number": "9", "purpose": "holding", "useful_length_m": 2000}]}


def freight(pairs):
    return {
        "sides": [side(WEST, **NO_BLOCKS)],
        "traffic": [{"category": "freight", "odd": pairs, "even": pairs}],
    }


def passengers(length, stop=2, platform="1"):
    train = {
        "lines": "regional",
        "numbers": "6001",
        "stop_min": stop,
        "platform": platform,
        "length_m": length,
    }
    platforms = [{"number": "1", "length_m": 200}, {"number": "2", "length_m": 400}]
    return {"platforms": platforms, "passenger_trains": [train]}


def pickup(departure):
    train = {"number": "3471", "arrival": "23:50", "departure": departure, "work": "attach"}
    chart = [operation("1", 20), operation("2", 10, "1"), operation("3", 25)]
    return {"pickup_trains": [train], "charts": {"pickup-attach": chart}}


def performed_by(performer):
    posts = ("Дежурный по станции", "Составитель поездов", "Приемосдатчик груза и багажа")
    chart = [operation("1", 1, performer=performer)]
    return {"staff": [{"name": post} for post in posts], "charts": {"interval-crossing": chart}}


def contract(until):
    return {"sidings": [{"owner": "Элеватор", "contract_until": until}]}


def adopting(minutes):
    return {"adopted": [{"key": f"arrival-{WEST}", "value": minutes, "reason": "Спуск"}]}


def found(facts):
    return findings(Map(station(**{"sides": both(**NO_BLOCKS)} | facts)), TODAY)


@pytest.mark.parametrize(
    ("facts", "code", "words", "cause"),
    [
        # The train needs 800 + 10 m.
        (tracks(700, 809), "train_too_long", "на пути 2 не хватает 1 м", "facts/design-train/#wagons:1"),
        # 30·1.1/0.85 = 38.8, up to 39; 1380·0.94/34 = 38.2, down to 38.
        (freight(30), "over_capacity", "39 против 38", "facts/traffic/#odd:1"),
        (passengers(201), "short_platform", "(200 м) короче состава (201 м)", "facts/platforms/#length_m:1"),
        (passengers(201, platform="2, 1"), "short_platform", "Платформа 1", "facts/platforms/#length_m:1"),
        (pickup("00:19"), "short_stop", "(29 мин) короче графика", "facts/pickup-trains/#departure:1"),
        (
            performed_by("Сигналист"),
            "unknown_performer",
            "«Сигналист»",
            "charts/interval-crossing/#performer:1",
        ),
        (contract("2026-06-14"), "contract_expired", "истек 14.06.2026", "facts/sidings/#contract_until:1"),
        (adopting(3), "adoption_lapsed", "действует расчетное", "adopted/"),
    ],
)
def test_a_check_fires_and_leads_to_its_cause(facts, code, words, cause):
    (finding,) = found(facts)
    assert (finding.code, finding.href) == (code, f"/stations/{ESR}/{cause}")
    assert words in finding.text
    entries = Map(station(**facts)).entries.values()
    assert finding.insert in {insert.show for entry in entries for insert in entry.declared.inserts}


@pytest.mark.parametrize(
    "facts",
    [
        {},
        tracks(810, 810),
        tracks(700, None),
        freight(29),  # 37.5, up to 38
        passengers(200),
        passengers(201, stop=0),
        passengers(201, platform="2"),
        pickup("00:20"),
        performed_by("дежурный по станции, Машинист"),
        contract("2026-06-15"),
        contract(None),
        adopting(7),
    ],
)
def test_the_checks_stay_quiet(facts):
    assert found(facts) == []
