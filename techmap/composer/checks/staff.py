"""The staff against its hours, its own order, and the work that there is to do."""

import re
from collections import defaultdict
from collections.abc import Iterator

from stations.schema.implied import hours_in
from stations.schema.table import Row
from stations.text import fold, show_number
from techmap.composer import roles
from techmap.composer.checks.finding import Finding, between, cell_of
from techmap.composer.checks.reading import has_none, listed, minutes_of, says_round_the_clock
from techmap.composer.closure import closure_of, minute_of
from techmap.composer.snapshot import Snapshot
from techmap.timetable.model import DAY_MIN

#: No rule of labour law, but a bound above any usual week: four people on one post work 42 hours each.
_LONGEST_WEEK_H = 48


def minutes_at_work(hours: str) -> set[int] | None:
    """The minutes of the day that hours in words cover, if they can be told."""
    if says_round_the_clock(hours):
        return set(range(DAY_MIN))
    return minutes_of(span) if (span := hours_in(hours)) else None


def minutes_covered(posts: list[Row]) -> set[int] | None:
    """When any of these posts is at work, if that can be told of each."""
    known = [minutes for post in posts if (minutes := minutes_at_work(post["hours"]))]
    return set[int]().union(*known) if posts and len(known) == len(posts) else None


def _headcount(snapshot: Snapshot) -> Iterator[Finding]:
    for post in snapshot.rows("staff"):
        count, per_shift = post["count"], post["per_shift"]
        if not (count and per_shift):
            continue
        is_daily = says_round_the_clock(post["hours"]) or "ежедневно" in fold(post["hours"])
        minutes = (minutes_at_work(post["hours"]) if is_daily else None) or ()
        week_h = len(minutes) * 7 / 60 * per_shift / count
        figures = f"«{post['name']}»: по штату {show_number(count)}, в смену {per_shift}"
        cells = [cell_of("staff", post, column) for column in ("count", "per_shift")]
        if week_h > _LONGEST_WEEK_H:
            text = f"{figures}. При режиме «{post['hours']}» на каждого приходится {week_h:.0f} ч в неделю."
            yield between("understaffed", text, *cells, cell_of("staff", post, "hours"))
        elif per_shift > max(count, 1):  # half a post is still one person at work
            yield between("understaffed", f"{figures}. В смене больше людей, чем в штате.", *cells)


def lacks_duty_officer(snapshot: Snapshot) -> bool:
    is_local = snapshot.record("general").get("control_mode") == "local"
    return is_local and roles.find(snapshot, "traffic") is None


def _duty_officer(snapshot: Snapshot) -> Iterator[Finding]:
    general, closed = snapshot.record("general"), closure_of(snapshot)
    if lacks_duty_officer(snapshot):
        text = "Управление станционное, а дежурного по станции в штате нет: некому руководить движением."
        yield between("no_duty_officer", text, cell_of("general", general, "control_mode"), cell_of("staff"))
    officers = roles.posts_with(snapshot, "duty_officer")
    if general.get("control_mode") != "local" or not (covered := minutes_covered(officers)):
        return
    if closed:
        working = f"с {closed.until} до {closed.since}"
        fits = minutes_of((closed.until, closed.since)) <= covered and len(covered) < DAY_MIN
    else:
        working = "круглосуточно"
        fits = len(covered) == DAY_MIN or not says_round_the_clock(general["hours"])
    if not fits:
        hours = listed(f"«{post['hours']}»" for post in officers)
        yield between(
            "duty_hours",
            f"Пункт на станционном управлении работает {working}, а режим работы дежурного – {hours}.",
            *(cell_of("staff", post, "hours") for post in officers),
            cell_of("general", general, "hours"),
        )


def _shunters_hours(snapshot: Snapshot) -> Iterator[Finding]:
    posts = roles.posts_with(snapshot, "shunter")
    is_assigned = any(row["role"] == "shunting_leader" for row in snapshot.rows("performers"))
    if is_assigned or not (covered := minutes_covered(posts)):
        return
    for train in snapshot.rows("pickup-trains"):
        if train["arrival"] and minute_of(train["arrival"]) not in covered:
            hours = listed(f"«{post['hours']}»" for post in posts)
            yield between(
                "shunter_off_duty",
                f"Поезд № {train['number']} прибывает в {train['arrival']}, "
                f"а режим работы составителя – {hours}.",
                cell_of("pickup-trains", train, "arrival"),
                *(cell_of("staff", post, "hours") for post in posts),
            )


def _subordination(snapshot: Snapshot) -> Iterator[Finding]:
    staff = snapshot.rows("staff")
    above = {post["id"]: post["reports_to"] and snapshot.named("staff", post["reports_to"]) for post in staff}
    for post in staff:
        chain = [post]
        while (superior := above[chain[-1]["id"]]) and superior not in chain:
            chain.append(superior)
        if superior == post:
            names = listed(f"«{each['name']}»" for each in chain)
            yield between(
                "subordination_loop",
                f"Должности {names} подчинены друг другу по кругу."
                if len(chain) > 1
                else f"Должность {names} подчинена самой себе.",
                *(cell_of("staff", each, "reports_to") for each in chain),
            )


def _roles(snapshot: Snapshot) -> Iterator[Finding]:
    for post in snapshot.rows("staff"):
        if not post["role"]:
            yield between(
                "unknown_role",
                f"По названию должности «{post['name']}» не определить ее роль, поэтому типовых обязанностей "
                "у нее в карте нет. Выберите роль; если подходящей нет – «иная».",
                cell_of("staff", post, "role"),
            )
    chiefs = roles.posts_with(snapshot, "chief")
    if len(chiefs) > 1:
        names = listed(f"«{post['name']}»" for post in chiefs)
        text = f"Роль начальника станции указана у нескольких должностей: {names}."
        yield between("several_chiefs", text, *(cell_of("staff", post, "role") for post in chiefs))


def _shunting_areas(snapshot: Snapshot) -> Iterator[Finding]:
    areas = snapshot.rows("shunting-areas")
    is_assigned = any(row["role"] == "shunting_director" for row in snapshot.rows("performers"))
    for post in roles.posts_with(snapshot, "shunting_dispatcher") if not (areas or is_assigned) else ():
        yield between(
            "dispatcher_without_areas",
            f"В штате есть должность «{post['name']}», но маневровые районы не указаны: по карте всеми "
            "маневрами распоряжается руководитель движения.",
            cell_of("shunting-areas"),
            cell_of("staff", post, "name"),
        )
    by_track = defaultdict(list)
    for area in areas:
        for track in snapshot.referred("shunting-areas", "tracks", area) if area["directed_by"] else ():
            by_track[track["number"]].append(area)
    for number, sharing in by_track.items():
        if len({fold(area["directed_by"]) for area in sharing}) > 1:
            names = listed(f"«{area['name']}» ({area['directed_by']})" for area in sharing)
            yield between(
                "shared_track",
                f"Путь {number} входит в маневровые районы с разными распорядителями: {names}.",
                *(cell_of("shunting-areas", area, "tracks") for area in sharing),
            )


def _idle_posts(snapshot: Snapshot) -> Iterator[Finding]:
    """A base station's people may work at the points attached to it."""
    if snapshot.data.attached:
        return
    kinds = {office["kind"] for office in snapshot.rows("ticket-offices")}
    lacking = {}
    if has_none(snapshot, "clients", "freight-points", "sidings"):
        lacking = dict.fromkeys(("goods_clerk", "goods_cashier"), "грузовой работы")
    if has_none(snapshot, "ticket-offices") or kinds == {"terminal"}:
        lacking["ticket_cashier"] = "билетной кассы"
    for post in snapshot.rows("staff"):
        if work := lacking.get(post["role"]):
            text = f"В штате есть должность «{post['name']}», а {work} нет."
            yield between("idle_post", text, cell_of("staff", post, "name"))


def ticket_sellers(snapshot: Snapshot) -> list[Row]:
    return [
        post
        for post in snapshot.rows("staff")
        if post["role"] == "ticket_cashier" or re.search(r"билет|проездн\w+ документ", fold(post["duties"]))
    ]


CHECKS = (_headcount, _duty_officer, _shunters_hours, _subordination, _roles, _shunting_areas, _idle_posts)
