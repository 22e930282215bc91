"""Who holds each role that wording and charts name.

A role goes to whom the station has assigned it, or else to the post whose standard duties include it.
A role that nobody holds is a gap. It never falls to the chief.
"""

import re
from collections.abc import Callable

from stations.schema.choices import POST_ROLES, WORK_ROLES
from stations.schema.table import Row
from stations.text import capitalised, fold, uncapitalised
from techmap.composer.points import Point
from techmap.composer.snapshot import Snapshot
from techmap.document.tree import Gap

DISPATCHER = "поездной диспетчер"
#: A holder in the nominative, with a small letter; ``None`` for nobody; a gap while the facts cannot tell.
Found = str | Gap | None
Rule = Callable[[Snapshot], Found]

_BY_LABEL = {fold(label): role for role, label in WORK_ROLES.items()}
#: As the charts of release 0.1.0, and their copies in drafts, name the posts.
_USUAL_POSTS = {fold(name): role for role, name in POST_ROLES.items()} | {
    "приемосдатчик груза и багажа": "goods_clerk"
}


def posts_with(snapshot: Snapshot, post_role: str) -> list[Row]:
    return [post for post in snapshot.rows("staff") if post["role"] == post_role]


def _presence(post: Row) -> tuple[bool, float]:
    """Of several posts with one role, the work falls to those who stand shifts, not to a senior by day."""
    return bool(post["per_shift"]), post["count"] or 0


def _post(post_role: str) -> Rule:
    def rule(snapshot: Snapshot) -> Found:
        if isinstance(has := snapshot.has("staff"), Gap):
            return has
        post = max(posts_with(snapshot, post_role), key=_presence, default=None)
        return uncapitalised(post["name"]) if post else None

    return rule


def _by_special_duty(pattern: str) -> Rule:
    def rule(snapshot: Snapshot) -> Found:
        posts = (post for post in snapshot.rows("staff") if re.search(pattern, fold(post["duties"])))
        return next((uncapitalised(post["name"]) for post in posts), None)

    return rule


def _as(role: str) -> Rule:
    return lambda snapshot: find(snapshot, role)


def _when_controlled(mode: str, then: Rule) -> Rule:
    def rule(snapshot: Snapshot) -> Found:
        actual = snapshot.plain("general", "control_mode")
        return actual if isinstance(actual, Gap) else then(snapshot) if actual == mode else None

    return rule


def _base_chief(snapshot: Snapshot) -> Found:
    base = snapshot.record("general").get("base_station")
    return f"начальник опорной станции {Point.of(base).name}" if base else None


def _named_for_switches(snapshot: Snapshot) -> Found:
    """Whoever works those in train routes comes first."""
    groups = sorted(snapshot.rows("hand-switches"), key=lambda group: not group["neighbour"])
    return next((uncapitalised(group["worked_by"]) for group in groups if group["worked_by"]), None)


def _lone_duty_officer(snapshot: Snapshot) -> Found:
    """At a hand-worked point with no pointsman, the duty officer is the only one there."""
    is_manual = snapshot.record("general").get("switch_control") == "manual"
    return _when_controlled("local", _as("traffic"))(snapshot) if is_manual else None


def _called_out(snapshot: Snapshot) -> Found:
    return "вызванный работник" if snapshot.record("general").get("call_out_min") else None


def tracks_outside_areas(snapshot: Snapshot) -> list[Row]:
    """Of those for trains. None while an area leaves its tracks untold."""
    areas = [snapshot.referred("shunting-areas", "tracks", row) for row in snapshot.rows("shunting-areas")]
    if not (areas and all(areas)):
        return []
    return [track for track in snapshot.train_tracks() if not any(track in area for area in areas)]


def _directors_of_areas(snapshot: Snapshot) -> Found:
    """Tracks for trains that no area has stay with whoever directs the traffic."""
    areas = [area for area in snapshot.rows("shunting-areas") if area["directed_by"]]
    elsewhere = find(snapshot, "traffic") if areas and tracks_outside_areas(snapshot) else None
    return _either(elsewhere, *(uncapitalised(area["directed_by"]) for area in areas))


def _shared_with_shunting_dispatcher(snapshot: Snapshot) -> Found:
    return _either(find(snapshot, "traffic"), _post("shunting_dispatcher")(snapshot))


def _either(*holders: Found) -> Found:
    """Each works in their own area."""
    names = {fold(name): name for name in holders if isinstance(name, str)}
    return next((gap for gap in holders if isinstance(gap, Gap)), " или ".join(names.values()) or None)


#: Tried in order, after the station's own assignment.
_RULES: dict[str, tuple[Rule, ...]] = {
    "chief": (_post("chief"), _base_chief),
    "traffic": (_when_controlled("dispatcher", lambda snapshot: DISPATCHER), _post("duty_officer")),
    "reserve_control": (_post("duty_officer"), _called_out),
    "shunting_director": (_directors_of_areas, _shared_with_shunting_dispatcher),
    "shunting_leader": (_post("shunter"),),
    "securing": (_post("signalman"), _as("shunting_leader")),
    "switches": (_named_for_switches, _post("pointsman"), _lone_duty_officer),
    "train_documents": (_post("train_clerk"), _post("duty_officer")),
    "goods": (_post("goods_clerk"),),
    "goods_documents": (_post("goods_cashier"), _by_special_duty(r"оформля\w+ перевозочн\w+ документ")),
    "announcing": (
        _by_special_duty(r"объявля\w+ о (прибыти|отправлени)"),
        _post("operator"),
        _when_controlled("local", _as("traffic")),
    ),
}


def find(snapshot: Snapshot, role: str) -> Found:
    for row in snapshot.rows("performers"):
        if row["role"] == role and row["holder"]:
            return uncapitalised(row["holder"])
    return next((found for rule in _RULES[role] if (found := rule(snapshot)) is not None), None)


def holder(snapshot: Snapshot, role: str) -> str | Gap:
    found = find(snapshot, role)
    if found is None:
        label = f"кто выполняет роль «{WORK_ROLES[role]}»: внесите должность в штат или назначьте исполнителя"
        return Gap(label, snapshot.href("performers"))
    return found


def performer(snapshot: Snapshot, typed: str) -> str | Gap:
    """A chart's performers as printed. Each is a role, a post under its usual name, or plain text."""
    if snapshot.named("staff", typed) and fold(typed) not in _BY_LABEL:
        return typed
    found = [_one_performer(snapshot, name.strip()) for name in typed.split(",")]
    names = [name for name in found if isinstance(name, str)]
    if len(names) < len(found):
        return next(gap for gap in found if isinstance(gap, Gap))
    return capitalised(", ".join({fold(name): uncapitalised(name) for name in names}.values()))


def _one_performer(snapshot: Snapshot, name: str) -> str | Gap:
    if role := _BY_LABEL.get(fold(name)):
        return holder(snapshot, role)
    post_role = _USUAL_POSTS.get(fold(name))
    if post_role and not snapshot.named("staff", name) and (posts := posts_with(snapshot, post_role)):
        return uncapitalised(max(posts, key=_presence)["name"])
    return name
