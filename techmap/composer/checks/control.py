"""The kinds of control and of block against each other, and against the devices."""

import re
from collections.abc import Iterator

from stations.schema.choices import BLOCK_SYSTEMS
from stations.schema.implied import section_of
from stations.schema.table import Row
from stations.text import fold
from techmap.composer import roles
from techmap.composer.checks.finding import Finding, between, cell_of
from techmap.composer.checks.reading import has_none, listed, section_name, shown
from techmap.composer.free_text import names_hand_switches
from techmap.composer.snapshot import Snapshot

_CENTRALISED = ("electric", "microprocessor")
_BLOCK_DEVICES = {
    "auto": r"\bавтоблокировк|\bавтоматическ\w+ блокировк",
    "semi": r"полуавто\w* ?блокировк",
    "token": r"жезлов\w+ (систем|аппарат)",
}


def _devices_called(snapshot: Snapshot, pattern: str) -> list[Row]:
    return [device for device in snapshot.rows("devices") if re.search(pattern, fold(device["name"]))]


def _dispatcher_control(snapshot: Snapshot) -> Iterator[Finding]:
    general = snapshot.record("general")
    if general.get("control_mode") != "dispatcher":
        return
    mode = cell_of("general", general, "control_mode")
    in_routes = [group for group in snapshot.rows("hand-switches") if group["neighbour"]]
    if general["switch_control"] == "manual":
        text = "Управление диспетчерское, а стрелки переводятся вручную: диспетчер не может задать маршрут."
        yield between("dispatcher_hand_switches", text, mode, cell_of("general", general, "switch_control"))
    elif in_routes:
        yield between(
            "dispatcher_hand_switches",
            "Управление диспетчерское, а в поездные маршруты входят стрелки ручного управления: "
            f"{listed(group['numbers'] for group in in_routes)}.",
            *(cell_of("hand-switches", group, "neighbour") for group in in_routes),
            mode,
        )
    for section in snapshot.rows("block-sections"):
        if section["block_system"] in ("token", "telephone"):
            yield between(
                "dispatcher_without_block",
                f"Управление диспетчерское, а на перегоне {section_name(snapshot, section)} – "
                f"{shown('block-sections', 'block_system', section)}: разрешение машинисту выдают на месте.",
                cell_of("block-sections", section, "block_system"),
                mode,
            )


def _block_systems(snapshot: Snapshot) -> Iterator[Finding]:
    for section in snapshot.rows("block-sections"):
        if section["block_system"] == "token" and (section["main_tracks"] or 0) > 1:
            yield between(
                "token_on_double_track",
                f"На перегоне {section_name(snapshot, section)} главных путей – {section['main_tracks']}, "
                "а указана электрожезловая система, которую применяют на однопутных.",
                cell_of("block-sections", section, "block_system"),
                cell_of("block-sections", section, "main_tracks"),
            )
    systems = {section["block_system"] for section in snapshot.rows("block-sections")}
    for system, pattern in _BLOCK_DEVICES.items() if systems and "" not in systems else ():
        for device in _devices_called(snapshot, pattern) if system not in systems else ():
            yield between(
                "device_against_block",
                f"Среди устройств есть «{device['name']}», но ни для одного перегона не указана "
                f"{BLOCK_SYSTEMS[system]}.",
                cell_of("devices", device, "name"),
            )


def _exit_signals(snapshot: Snapshot) -> Iterator[Finding]:
    approaches = snapshot.rows("approaches")
    without = [approach for approach in approaches if approach["exit_signals"] is False]
    sides = [(approach, section_of(approach, snapshot.facts.stored)) for approach in without]
    blocked = [(approach, each) for approach, each in sides if each.get("block_system") in ("auto", "semi")]
    for approach, section in blocked:
        yield between(
            "block_without_signals",
            f"На перегоне {section_name(snapshot, section)} действует "
            f"{shown('block-sections', 'block_system', section)}, а выходных светофоров для него нет.",
            cell_of("approaches", approach, "exit_signals"),
            cell_of("block-sections", section, "block_system"),
        )
    if without and without == approaches and not blocked:
        for device in _devices_called(snapshot, r"выходн\w+ .*светофор"):
            yield between(
                "device_against_signals",
                f"Среди устройств есть «{device['name']}», а в таблице подходов выходных светофоров нет.",
                cell_of("devices", device, "name"),
                *(cell_of("approaches", approach, "exit_signals") for approach in approaches),
            )


def _control_by(device: Row) -> tuple[str, ...]:
    """The kinds of switch control that a device goes with; none if it says nothing of them."""
    words = fold(f"{device['name']} {device['type']}")
    if device["kind"] != "interlocking" or re.search(r"механическ|ключев", words):
        return _CENTRALISED if re.search(r"стрелочн\w+ электропривод", words) else ()
    if re.search(r"микропроцессор|\bмпц\b", words):
        return ("microprocessor",)
    return ("electric",) if re.search(r"\bрелейная|\bб?мрц\b", words) else _CENTRALISED


def _interlocking(snapshot: Snapshot) -> Iterator[Finding]:
    general = snapshot.record("general")
    control = general.get("switch_control")
    odd_ones = [row for row in snapshot.rows("devices") if control not in (_control_by(row) or (control,))]
    if control and odd_ones:
        names = (f"«{row['name']}»" + (f" ({row['type']})" if row["type"] else "") for row in odd_ones)
        yield between(
            "device_against_control",
            f"Управление стрелками – {shown('general', 'switch_control', general)}, а среди устройств есть "
            f"{listed(names)}.",
            cell_of("general", general, "switch_control"),
            *(cell_of("devices", row, "name") for row in odd_ones),
        )


def _no_switches(snapshot: Snapshot) -> Iterator[Finding]:
    general, sections = snapshot.record("general"), snapshot.rows("block-sections")
    if general.get("switch_control") != "none":
        return
    troubles = {
        "перегонов больше двух": len(sections) > 2,
        "число главных путей на перегонах разное": len({row["main_tracks"] for row in sections} - {None}) > 1,
        "есть пути, кроме главных": any(
            row["purpose"] not in ("", "main") for row in snapshot.rows("tracks")
        ),
        "есть пути необщего пользования": bool(snapshot.rows("sidings")),
        "заполнена таблица стрелок ручного управления": bool(snapshot.rows("hand-switches")),
    }
    if found := [words for words, is_so in troubles.items() if is_so]:
        text = f"Указано, что стрелок нет, но {listed(found)}."
        yield between("needs_switches", text, cell_of("general", general, "switch_control"))


def _hand_switches(snapshot: Snapshot) -> Iterator[Finding]:
    devices = [device for device in snapshot.rows("devices") if names_hand_switches(device["name"])]
    groups = snapshot.rows("hand-switches")
    is_centralised = snapshot.record("general").get("switch_control") in _CENTRALISED
    counts = [[row["count"] for row in rows] for rows in (devices, groups)]
    if devices and groups:
        if all(map(all, counts)) and sum(counts[0]) != sum(counts[1]):
            yield between(
                "hand_switch_count",
                f"Стрелок ручного управления среди устройств – {sum(counts[0])}, а в их таблице – "
                f"{sum(counts[1])}.",
                *(cell_of("devices", device, "count") for device in devices),
                *(cell_of("hand-switches", group, "count") for group in groups),
            )
    elif devices and is_centralised:
        names = listed(f"«{device['name']}»" for device in devices)
        yield between(
            "hand_switches_unlisted",
            f"Среди устройств есть {names}, а таблица «Стрелки ручного управления» пуста: по карте выходит, "
            "что все стрелки централизованы.",
            cell_of("hand-switches"),
            *(cell_of("devices", device, "name") for device in devices),
        )
    elif is_centralised and not groups:
        for post in roles.posts_with(snapshot, "pointsman"):
            yield between(
                "idle_post",
                f"В штате есть должность «{post['name']}», а стрелок ручного управления нет.",
                cell_of("staff", post, "name"),
            )


def _electronic_records(snapshot: Snapshot) -> Iterator[Finding]:
    """Only those that the station's own staff keep: others have systems of their own."""
    forms = [row for row in snapshot.rows("records") if row["medium"] in ("electronic", "both")]
    own = [row for row in forms if snapshot.named("staff", row["kept_by"])]
    if own and has_none(snapshot, "systems"):
        yield between(
            "records_without_systems",
            "Автоматизированных систем нет, а в электронном виде ведутся формы: "
            f"{listed(row['form'] for row in own)}.",
            *(cell_of("records", row, "medium") for row in own),
        )


CHECKS = (
    _dispatcher_control,
    _block_systems,
    _exit_signals,
    _interlocking,
    _no_switches,
    _hand_switches,
    _electronic_records,
)
