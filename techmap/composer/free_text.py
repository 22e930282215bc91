"""What the names of cargoes and devices give away. The wording and the checks read them alike."""

import re

from stations.text import fold

_CLASS = re.compile(r"\bкласс\w* (?:опасности )?([1-9])\b|\b([1-9])(?: го)? класс\w* опасности")
_GRADED = re.compile(r"пшениц|зерн|\bрожь|ячмен|щеб|пес[ок]")  # their classes are of quality
_HAND_SWITCHES = re.compile(r"стрел.*(ручн|нецентрализ)|(ручн|нецентрализ).*стрел")


def hazard_classes(cargo: str) -> set[str]:
    words = fold(cargo)
    return set() if _GRADED.search(words) else {first or second for first, second in _CLASS.findall(words)}


def names_hand_switches(device: str) -> bool:
    return bool(_HAND_SWITCHES.search(fold(device)))
