"""A point's kind, sections, approaches and tracks against each other."""

import re
from collections.abc import Iterator

from stations.schema.implied import section_of
from stations.text import fold, show_number
from techmap.composer.checks.finding import Finding, between, cell_of
from techmap.composer.checks.reading import listed, section_name, shown
from techmap.composer.snapshot import Snapshot, exact

#: A mean speed outside these is a slip in the length or the time, not a fact about a freight train.
_PLAUSIBLE_KMH = (5, 140)
_BLOCKS = ("block_1_m", "block_2_m", "block_3_m")


def _one_direction(snapshot: Snapshot) -> Iterator[Finding]:
    sections = snapshot.rows("block-sections")
    directions = {section["direction"] for section in sections}
    if len(sections) > 1 and directions in ({"odd"}, {"even"}):
        yield between(
            "one_direction",
            f"У перегонов {listed(section_name(snapshot, section) for section in sections)} одно направление "
            f"отправления – {shown('block-sections', 'direction', sections[0])}. Если поезда проходят "
            "насквозь, с одной стороны оно должно быть четным, а с другой – нечетным.",
            *(cell_of("block-sections", section, "direction") for section in sections),
        )


def _ruling_grades(snapshot: Snapshot) -> Iterator[Finding]:
    columns = ("grade_permille", "grade_odd_permille", "grade_even_permille")
    for section in snapshot.rows("block-sections"):
        ruling, odd, even = (section[column] for column in columns)
        if None not in (ruling, odd, even) and ruling != max(odd, even):
            yield between(
                "ruling_grade",
                f"На перегоне {section_name(snapshot, section)} расчетный подъем {show_number(ruling)} ‰ "
                f"не равен наибольшему из подъемов по направлениям: {show_number(odd)} ‰ в нечетном и "
                f"{show_number(even)} ‰ в четном.",
                *(cell_of("block-sections", section, column) for column in columns),
            )


def _running_times(snapshot: Snapshot) -> Iterator[Finding]:
    least, most = _PLAUSIBLE_KMH
    for section in snapshot.rows("block-sections"):
        odd_ones = {
            column: minutes
            for column in ("run_odd_min", "run_even_min")
            if section["length_km"] and (minutes := section[column])
            if not least <= section["length_km"] * 60 / minutes <= most
        }
        if odd_ones:
            speeds = (str(round(section["length_km"] * 60 / minutes)) for minutes in odd_ones.values())
            yield between(
                "implausible_speed",
                f"Перегон {section_name(snapshot, section)} длиной {show_number(section['length_km'])} км "
                f"поезд проходит за {listed(map(show_number, odd_ones.values()))} мин, то есть со скоростью "
                f"{listed(speeds)} км/ч. Проверьте длину и время хода.",
                *(cell_of("block-sections", section, column) for column in (*odd_ones, "length_km")),
            )


def _approaches(snapshot: Snapshot) -> Iterator[Finding]:
    for approach in snapshot.rows("approaches"):
        section, name = section_of(approach, snapshot.facts.stored), section_name(snapshot, approach)
        if approach["entry_m"] and approach["exit_m"] and approach["entry_m"] < approach["exit_m"]:
            yield between(
                "signals_reversed",
                f"Со стороны перегона {name} входной светофор ближе к оси ({approach['entry_m']} м), "
                f"чем выходной ({approach['exit_m']} м).",
                cell_of("approaches", approach, "entry_m"),
                cell_of("approaches", approach, "exit_m"),
            )
        blocks_m, length_km = sum(approach[column] or 0 for column in _BLOCKS), section.get("length_km")
        if section.get("block_system") == "auto" and length_km and blocks_m > exact(length_km) * 1000:
            yield between(
                "blocks_too_long",
                f"Блок-участки перегона {name} в сумме ({blocks_m} м) длиннее самого перегона "
                f"({show_number(length_km)} км).",
                *(cell_of("approaches", approach, column) for column in _BLOCKS if approach[column]),
                cell_of("block-sections", section, "length_km"),
            )


def _has_all_purposes(snapshot: Snapshot) -> bool:
    tracks = snapshot.rows("tracks")
    return bool(tracks) and all(track["purpose"] for track in tracks)


def _main_tracks(snapshot: Snapshot) -> Iterator[Finding]:
    mains = sum(track["purpose"] == "main" for track in snapshot.rows("tracks"))
    sections = [each for each in snapshot.rows("block-sections") if (each["main_tracks"] or 0) > mains]
    if sections and mains and _has_all_purposes(snapshot):
        counts = (f"{section_name(snapshot, each)} ({each['main_tracks']})" for each in sections)
        yield between(
            "few_main_tracks",
            f"Главных путей в таблице путей – {mains}, а на перегоне их больше: {listed(counts)}.",
            cell_of("tracks"),
            *(cell_of("block-sections", each, "main_tracks") for each in sections),
        )


def _track_ends(snapshot: Snapshot) -> Iterator[Finding]:
    for track in snapshot.rows("tracks"):
        if re.search(r"\d", track["from_switch"]) and fold(track["from_switch"]) == fold(track["to_switch"]):
            yield between(
                "same_switch",
                f"Путь {track['number']} начинается и кончается одной стрелкой: {track['from_switch']}.",
                cell_of("tracks", track, "to_switch"),
                cell_of("tracks", track, "from_switch"),
            )


def _kind_of_point(snapshot: Snapshot) -> Iterator[Finding]:
    general = snapshot.record("general")
    kind, overtakes = general.get("kind"), general.get("overtaking")
    main_tracks = {section["main_tracks"] for section in snapshot.rows("block-sections")}
    has_one_track = _has_all_purposes(snapshot) and len(snapshot.train_tracks()) < 2
    has_loops = any(track["purpose"] == "receiving" for track in snapshot.rows("tracks"))
    troubles = {
        "однопутных перегонов у него нет": kind == "loop" and main_tracks and not main_tracks & {1, None},
        "все перегоны у него однопутные": kind == "overtaking" and main_tracks == {1},
        "обгон на нем не выполняется": kind == "overtaking" and overtakes is False,
        "второго пути для приема поездов у него нет": kind in ("loop", "overtaking") and has_one_track,
        "у него есть приемо-отправочные пути": kind == "post" and has_loops,
    }
    if found := [words for words, is_so in troubles.items() if is_so]:
        text = f"По характеру работы это {shown('general', 'kind', general)}, но {listed(found)}."
        yield between("wrong_kind", text, cell_of("general", general, "kind"))
    elif overtakes and has_one_track and len(snapshot.rows("block-sections")) > 1:
        text = "Указано, что выполняется обгон, но второго пути для приема поездов нет."
        yield between("no_overtaking_track", text, cell_of("general", general, "overtaking"))


def has_no_wire(snapshot: Snapshot) -> bool:
    """No track that takes trains has a catenary."""
    return {track["catenary"] for track in snapshot.train_tracks()} == {False}


def _catenary(snapshot: Snapshot) -> Iterator[Finding]:
    sections = snapshot.rows("block-sections")
    electric = [section for section in sections if section["traction"] == "electric"]
    wired = [track for track in snapshot.rows("tracks") if track["catenary"]]
    if electric and has_no_wire(snapshot):
        yield between(
            "no_wired_track",
            "Ни на одном главном или приемо-отправочном пути нет контактной сети, а электрическая тяга "
            f"указана: {listed(section_name(snapshot, section) for section in electric)}.",
            *(cell_of("tracks", track, "catenary") for track in snapshot.train_tracks()),
            *(cell_of("block-sections", section, "traction") for section in electric),
        )
    if wired and {section["traction"] for section in sections} == {"diesel"}:
        yield between(
            "wire_without_traction",
            "На всех перегонах тепловозная тяга, а у путей указана контактная сеть: "
            f"{listed(track['number'] for track in wired)}.",
            *(cell_of("tracks", track, "catenary") for track in wired),
        )


def _snow_machine(snapshot: Snapshot) -> Iterator[Finding]:
    resources = snapshot.rows("snow-resources")
    places = [row for row in snapshot.rows("clearing") if row["method"] == "machine"]
    has_machine = any(
        row["capacity_m3"] or re.search(r"машин|снегоубор|\bп?см ?\d|\bпсс", fold(row["name"]))
        for row in resources
    )
    if places and resources and not has_machine:
        yield between(
            "no_snow_machine",
            "Очистка снегоуборочной машиной предусмотрена, но среди сил и средств снегоборьбы машины нет.",
            *(cell_of("clearing", row, "method") for row in places),
        )


CHECKS = (
    _one_direction,
    _ruling_grades,
    _running_times,
    _approaches,
    _main_tracks,
    _track_ends,
    _kind_of_point,
    _catenary,
    _snow_machine,
)
