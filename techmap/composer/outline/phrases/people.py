"""Phrases that name the point and those who work at it. Most of them can be put in any case."""

import re
from collections.abc import Callable

from stations.schema.choices import WORK_ROLES
from stations.text import fold, uncapitalised
from techmap.composer import roles
from techmap.composer.grammar import Case, declined
from techmap.composer.outline.conditions import posts_called
from techmap.composer.outline.reading import Read, definitions, known, listed, rows_of, total_of
from techmap.composer.snapshot import Snapshot

#: What a name ends in to ask for a case: ``{пункт_род}``.
CASE_ENDINGS: dict[str, Case] = {"род": "gent", "дат": "datv", "вин": "accs", "твор": "ablt", "пред": "loct"}
#: ``{должность «Приемосдатчик»}`` gives the station's own names for such posts.
POST = re.compile(r"должность +«([^«»]*\w[^«»]*)»")

_ROLES = {label.replace(" ", "_"): role for role, label in WORK_ROLES.items()}
_DESCRIPTIONS = {
    "chief": "Кто руководит работой: начальник станции или опорной станции",
    "traffic": "Кто распоряжается движением: дежурный по станции или поездной диспетчер",
    "reserve_control": "Кто дежурит при резервном управлении",
    "shunting_director": "Кто распоряжается маневрами",
    "shunting_leader": "Кто руководит движением локомотива при маневрах",
    "securing": "Кто закрепляет вагоны",
    "switches": "Кто переводит ручные стрелки",
    "train_documents": "Кто ведет натурные листы и передает документы машинисту",
    "goods": "Кто принимает и передает вагоны и грузы",
    "goods_documents": "Кто оформляет перевозочные документы",
    "announcing": "Кто объявляет о поездах",
}


def _in_case(base: str, case: Case) -> Read:
    if base == "пункт":
        return lambda snapshot: snapshot.point.noun(case)
    return lambda snapshot: declined(known(roles.holder(snapshot, _ROLES[base])), case)


def posts(name: str) -> Callable[[Snapshot], str]:
    def read(snapshot: Snapshot) -> str:
        rows_of(snapshot, "staff")
        return listed(uncapitalised(post["name"]) for post in posts_called(snapshot, name))

    return read


def _chief_in_full(snapshot: Snapshot) -> str:
    """«начальник станции» gets the station's name; a base station's chief already has one."""
    chief = known(roles.holder(snapshot, "chief"))
    return (
        f"{chief} {snapshot.name}"
        if fold(chief).endswith(snapshot.point.noun("gent")) and "опорн" not in chief
        else chief
    )


_CASES = f"; в других падежах – с окончаниями {', '.join(f'_{ending}' for ending in CASE_ENDINGS)}"
DEFINITIONS = definitions(
    (
        "пункт",
        f"«станция», «разъезд», «обгонный пункт» или «путевой пост»{_CASES}",
        _in_case("пункт", "nomn"),
    ),
    (
        "штат",
        "Штатная численность: «15 человек»",
        total_of("staff", "count", "человек", "человека", "человек", "единицы"),
    ),
    *((name, _DESCRIPTIONS[role] + _CASES, _in_case(name, "nomn")) for name, role in _ROLES.items()),
    ("начальник_с_названием", "«начальник станции Уречье»", _chief_in_full),
)
#: These are not listed for users one by one.
IN_CASES = {
    f"{base}_{ending}": _in_case(base, case)
    for base in ("пункт", *_ROLES)
    for ending, case in CASE_ENDINGS.items()
}
