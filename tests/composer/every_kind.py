"""Stations of every kind, with complete and consistent facts, and no database.

Track numbers are unusual on purpose, so that a number written into the wording cannot pass for a fact.
"""

import random
from itertools import combinations
from typing import NamedTuple

from stations.schema.facts import TABLES
from stations.schema.table import numbered
from techmap.composer.snapshot import Snapshot

NAME, BASE = "Сосны", "Восток"
NEIGHBOURS = ("Запад", BASE, "Север", "Юг")
TITLES = {
    "intermediate": "станции",
    "loop": "разъезду",
    "overtaking": "обгонному пункту",
    "post": "путевому посту",
}
MARKS = {"loop": " (рзд)", "overtaking": " (обп)"}
CONDUCTOR, VISITING_CLERK = "Главный кондуктор", "Приемосдатчик опорной станции"
YARD, SIDING = "Крытый склад", "ОАО «Сад»"


class Traits(NamedTuple):
    kind: str
    staff: str
    control: str
    switches: str
    block: str
    main_tracks: int
    receiving_tracks: int
    approaches: int
    passengers: bool
    freight: str
    traction: str
    equipped: bool  # with radio, shunting signals, loudspeakers, a snow machine and a shunting locomotive

    def __str__(self):
        return "-".join(
            name if value is True else str(value)
            for name, value in self._asdict().items()
            if value is not False
        )

    @property
    def blocks(self):
        """On each approach."""
        mixed = ("auto", "semi") if self.control == "dispatcher" else ("auto", "semi", "token", "telephone")
        return [
            mixed[n % len(mixed)] if self.block == "mixed" else self.block for n in range(self.approaches)
        ]

    @property
    def is_centralised(self):
        return self.switches in ("electric", "microprocessor")

    @property
    def has_freight(self):
        return self.freight != "none"

    @property
    def is_consistent(self):
        is_remote = self.control == "dispatcher"
        return all(
            (
                is_remote or self.staff != "none",
                not is_remote or (self.switches != "manual" and self.block not in ("token", "telephone")),
                not is_remote or self.staff != "day",
                self.block != "token" or self.main_tracks == 1,
                self.block != "mixed" or self.approaches > 1,
                self.kind == "intermediate" or not self.has_freight,
                self.kind != "loop" or (self.main_tracks, self.approaches) == (1, 2),
                self.kind != "overtaking" or (self.main_tracks, self.approaches) == (2, 2),
                self.kind != "post" or self.approaches > 2 or self.switches == "none",
                self.switches != "none" or (self.kind, self.approaches) == ("post", 2),
                (self.kind == "post") == (self.receiving_tracks == 0),
            )
        )


VALUES = {
    "kind": tuple(TITLES),
    "staff": ("none", "lone", "day", "full"),
    "control": ("local", "dispatcher"),
    "switches": ("electric", "microprocessor", "manual", "none"),
    "block": ("auto", "semi", "token", "telephone", "mixed"),
    "main_tracks": (1, 2),
    "receiving_tracks": (0, 1, 2, 4),
    "approaches": (1, 2, 3, 4),
    "passengers": (False, True),
    "freight": ("none", "public", "siding", "both"),
    "traction": ("diesel", "electric"),
    "equipped": (False, True),
}


def sample(count, seed):
    """Each kind of point is equally likely, though few combinations suit some."""
    chance, found = random.Random(seed), []
    while len(found) < count:
        kind = VALUES["kind"][len(found) % len(TITLES)]
        drawn = {name: chance.choice(values) for name, values in VALUES.items()} | {"kind": kind}
        if kind != "intermediate":
            drawn["freight"] = "none"
        if (traits := Traits(**drawn)).is_consistent:
            found.append(traits)
    return found


def pairs_of(traits):
    return set(combinations(enumerate(traits), 2))


def cover(candidates):
    """A few of them that between them have every pair of traits that any has."""
    left, chosen = {traits: pairs_of(traits) for traits in candidates}, []
    while left:
        chosen.append(max(left, key=lambda traits: len(left[traits])))
        done = left[chosen[-1]]
        left = {traits: rest for traits, pairs in left.items() if (rest := pairs - done)}
    return chosen


def _rows(columns, *lines):
    """A line that is not true is left out."""
    return [dict(zip(columns.split(), line, strict=True)) for line in lines if line]


def _cell(place):
    return {"esr": f"10000{place + 1}", "name": NEIGHBOURS[place]}


class Point:
    def __init__(self, traits):
        self.traits = t = traits
        self.main = ["I", "II"][: t.main_tracks]
        self.receiving = ["23", "24", "25", "26"][: t.receiving_tracks]
        self.is_full = t.staff == "full"
        self.has_yard, self.has_siding = (t.freight in (each, "both") for each in ("public", "siding"))
        self.has_officer = t.staff in ("lone", "day") or (self.is_full and t.control == "local")
        self.officer = self.has_officer and f"Дежурный по {TITLES[t.kind]}"
        self.chief = "Начальник станции" if self.is_full else f"Начальник опорной станции {BASE}"
        self.has_pointsman = self.is_full and t.switches == "manual"
        self.has_ticket_office = self.is_full and t.passengers
        self.fronts = [YARD] * self.has_yard + [SIDING] * self.has_siding
        self.facts = self._network() | self._equipment() | self._people() | self._trains()
        self.facts |= self._winter() | (self._goods() if t.has_freight else {})

    def snapshot(self):
        absent = [key for key, table in TABLES.items() if table.may_be_absent and not self.facts.get(key)]
        name = NAME + MARKS.get(self.traits.kind, "")
        identity = {
            "esr": "100000",
            "name": name,
            "division": "Минское",
            "lines": ["А – Б"],
            "absent": absent,
        }
        facts = {key: numbered(rows) for key, rows in self.facts.items()}
        return Snapshot.load({"format": 1, "station": identity, "facts": facts})

    def _network(self):
        t, sections, approaches = self.traits, [], []
        general = {"kind": t.kind, "grade": "5", "layout": "transverse", "hours": "круглосуточно"}
        general |= {"control_mode": t.control, "switch_control": t.switches, "simultaneous": t.equipped}
        general |= {"operations": {"none": "О", "public": "О 1", "siding": "О 3", "both": "О 1,3"}[t.freight]}
        if not self.is_full:
            general["base_station"] = _cell(1)
        if t.control == "dispatcher":
            general["call_out_min"] = 40
        if t.staff == "day":
            general |= {"hours": "с 08:00 до 20:00", "closed_from": "20:00", "closed_until": "08:00"}
        if t.has_freight:
            general["local_wagons_per_day"] = 2 * len(self.fronts)
        for place, block in enumerate(t.blocks):
            main_tracks = t.main_tracks if place < 2 else 1
            section = {"neighbour": _cell(place), "direction": ("odd", "even")[place % 2], "length_km": 12}
            section |= {"main_tracks": main_tracks, "block_system": block, "traction": t.traction}
            sections.append(section | {"run_odd_min": 13, "run_even_min": 12, "grade_permille": 6})
            side = {"neighbour": _cell(place), "entry_m": 800, "exit_m": 500, "approach_m": 1200}
            side |= {"entry_speed_kmh": 40, "departure_speed_kmh": 30}
            if block == "auto":
                side |= {"block_1_m": 1500, "block_2_m": 1800, "block_3_m": 2000}
            if block in ("token", "telephone"):
                side["exit_signals"] = False
            if main_tracks == 1:
                side |= {"neighbour_crossing_min": 1, "neighbour_arrival_min": 4}
            approaches.append(side)
        return {"general": [general], "block-sections": sections, "approaches": approaches}

    def _equipment(self):
        t, is_wired = self.traits, self.traits.traction == "electric"
        is_manual, worker = t.switches == "manual", "Стрелочник" if self.has_pointsman else self.officer
        trains = [(n, "main" if n in self.main else "receiving") for n in self.main + self.receiving]
        ends = ("", "") if t.switches == "none" else ("1", "2")
        return {
            "tracks": _rows(
                "number purpose from_switch to_switch useful_length_m catenary",
                *((number, purpose, *ends, 900, is_wired) for number, purpose in trains),
                t.has_freight and ("31", "loading", "3", "упор", 250, False),
            ),
            "hand-switches": _rows(
                "numbers count neighbour worked_by walk_m key_locks",
                *((str(n + 1), 1, _cell(n), worker, 300, True) for n in range(t.approaches) if is_manual),
            ),
            "devices": _rows(
                "name type count place",
                ("Входные светофоры", "линзовые", t.approaches, "Горловины"),
                t.switches != "none"
                and (
                    "Контрольные замки" if is_manual else "Централизация стрелок",
                    "типовые",
                    1,
                    "Горловины",
                ),
                t.equipped and ("Поездная и маневровая радиосвязь", "стационарная", 1, "Здание"),
                t.equipped and t.is_centralised and ("Маневровые светофоры", "карликовые", 4, "Горловины"),
                t.equipped and self.has_officer and ("Громкоговорящая связь", "парковая", 1, "Здание"),
            ),
            "platforms": _rows(
                "number tracks kind length_m width_m crossing",
                t.passengers and ("1", self._platform_track, "low_side", 200, 4, "Пешеходный мост"),
            ),
        }

    @property
    def _platform_track(self):
        return (self.receiving or self.main)[0]

    def _people(self):
        t, shifts = self.traits, "08:00–20:00" if self.traits.staff == "day" else "Круглосуточно"
        works_goods, is_visited = self.is_full and t.has_freight, t.has_freight and not self.is_full
        posts = [
            self.officer,
            self.has_pointsman and "Стрелочник",
            works_goods and "Старший составитель поездов",
            works_goods and "Старший приемосдатчик",
            works_goods and "Товарный кассир",
            self.has_ticket_office and "Билетный кассир",
        ]
        stand_in = self.chief if self.is_full else "Работник опорной станции"
        keeper = self.officer or self.chief
        return {
            "staff": _rows(
                "name count per_shift hours reports_to",
                self.is_full and (self.chief, 1, None, "08:00–17:00", ""),
                *(post and (post, 4.5, 1, shifts, self.chief) for post in posts),
            ),
            "performers": _rows(
                "role holder",
                not self.has_officer and ("reserve_control", stand_in),
                not self.has_officer and t.has_freight and ("train_documents", stand_in),
                is_visited and ("shunting_leader", CONDUCTOR),
                is_visited and ("goods", VISITING_CLERK),
                is_visited and ("goods_documents", VISITING_CLERK),
            ),
            "information": _rows(
                "what source recipient when how",
                ("Подход поездов", "Поездной диспетчер", keeper, "При изменениях", "Телефон"),
            ),
            "records": _rows("form name kept_by medium", ("ДУ-46", "Журнал осмотра", keeper, "paper")),
            "rooms": _rows(
                "name area_m2 hours responsible",
                self.has_ticket_office and ("Зал ожидания", 30, "Круглосуточно", self.chief),
            ),
            "ticket-offices": _rows(
                "name kind hours breaks", self.has_ticket_office and ("Касса", "office", "07:00–19:00", "Нет")
            ),
        }

    def _trains(self):
        t = self.traits
        categories = ["freight"] + ["pickup"] * t.has_freight + ["regional"] * t.passengers
        met_by = self.officer if t.control == "local" else "Не встречаются"
        tracks = ", ".join(self.main + self.receiving)
        locomotive = {
            "diesel": ("2М62", 34.8, 240, 40000, 20, 71400),
            "electric": ("ВЛ80С", 32.8, 192, 51200, 43.5, 69080),
        }[t.traction]
        return {
            "traffic": _rows("category odd even stopping", *((each, 1, 1, 2) for each in categories)),
            "routes": _rows(
                "category direction tracks met_by",
                *((each, way, tracks, met_by) for each in categories for way in ("odd", "even")),
            ),
            "design-train": _rows(
                "wagons gross_t net_share axle_load_t station_grade_permille"
                " series locomotive_m locomotive_t force_kgf speed_kmh starting_force_kgf",
                (50, 3000, 0.6, 18, 1.5, *locomotive),
            ),
            "pickup-trains": _rows(
                "number route arrival departure work",
                t.has_freight and ("3401", "А – Б", "09:00", "11:00", "both"),
                t.has_freight and ("3402", "Б – А", "15:00", "17:00", "detach"),
            ),
            "passenger-trains": _rows(
                "lines numbers stop_min track platform length_m",
                t.passengers and ("regional", "6001, 6002", 2, self._platform_track, "1", 100),
            ),
        }

    def _winter(self):
        has_machine = self.traits.equipped
        return {
            "winter-measures": _rows("measure due responsible", ("Завезти песок", "до 1 ноября", self.chief)),
            "clearing": _rows(
                "place turn method responsible length_m width_m",
                self.traits.switches != "none" and ("Стрелки", 1, "manual", "Дистанция пути", 100, 5),
                ("Путь I", 2, "machine" if has_machine else "manual", "Дистанция пути", 900, 5),
            ),
            "snow-resources": _rows(
                "name count owner call capacity_m3 cycle_min people",
                ("Бригада монтеров", 1, "Дистанция пути", "По телефону", None, None, 5),
                has_machine and ("Снегоуборочная машина", 1, "Дистанция пути", "По заявке", 340, 90, None),
            ),
        }

    def _goods(self):
        t = self.traits
        cargo = {YARD: "Доски", SIDING: "Бензин" if t.freight == "both" else "Зерно"}
        locomotive = "Маневровый ЧМЭ3" if t.equipped else "Локомотив сборного поезда"
        return {
            "freight-points": _rows(
                "name track cargo front_wagons machines", self.has_yard and (YARD, "31", "Доски", 4, "Кран")
            ),
            "sidings": _rows(
                "owner junction length_m cargo front_wagons locomotive contract contract_until",
                self.has_siding
                and (SIDING, "Стрелкой № 5 к пути 31", 600, cargo[SIDING], 4, "railway", "№ 1", "2099-12-31"),
            ),
            "shunters": _rows(
                "series count owner area hours", t.equipped and ("ЧМЭ3", 1, "Депо", "Все пути", "08:00–20:00")
            ),
            "clients": _rows(
                "name cargo place loaded unloaded",
                self.has_yard and ("ООО «Бор»", "Доски", YARD, 2, 0),
                self.has_siding and (SIDING, cargo[SIDING], SIDING, 0, 2),
            ),
            "dangerous-goods": _rows(
                "cargo hazard_class tracks point", t.freight == "both" and ("Бензин", "3", "31", SIDING)
            ),
            "placements": _rows(
                "point locomotive wagons handover",
                *((front, locomotive, 4, "Фронт") for front in self.fronts),
            ),
            "half-trips": _rows(
                "name length_m wagons move point",
                ("С пути 23 на путь 31", 400, 4, "group", ""),
                *((f"К пункту {front}", 700, 4, "placing", front) for front in self.fronts),
            ),
            "dwell": _rows("name wagon_hours", ("Под грузовыми операциями", 20)),
            "handling": _rows(
                "point cargo wagon method handling_h working_h",
                *((front, cargo[front], "По роду груза", "Механизированно", 2, 12) for front in self.fronts),
            ),
        }
