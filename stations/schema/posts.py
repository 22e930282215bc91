"""The role that a post's name suggests. The station may choose another in the staff table."""

import re

from stations.text import fold

_POINT = r"(железнодорожн\w+ |опорн\w+ |путев\w+ |обгонн\w+ )*(станци|разъезд|пункт|пост[ау]\b)"
#: The first that matches counts. Each is searched for anywhere in the folded name.
_PATTERNS = {
    "other": r"помощник|ученик|стажер|соседн|поездной диспетчер",
    "deputy": r"\bзам\w* начальника|^дсз$",
    "chief": rf"\bначальник {_POINT}|^(начальник|дс)$",
    "shunting_dispatcher": r"(маневров|станционн)\w+ диспетчер|диспетчер (маневров|станционн)|^дсц$",
    "train_clerk": r"оператор.*(стц|технологическ|обработке|техническ\w+ контор|техконтор)",
    "operator": r"оператор (при )?(дежурн|дсп)",
    "pointsman": r"стрелочн\w+ пост|стрелочник",
    "duty_officer": rf"\bдежурн(ый|ая) (по )?{_POINT}|^дсп$",
    "signalman": r"сигналист",
    "shunter": r"составитель|кондуктор",
    "goods_clerk": r"приемо ?сдатчи",
    "goods_cashier": r"кассир.*(товарн|грузов)|(товарн|грузов).*кассир",
    "ticket_cashier": r"кассир.*билетн|билетн.*кассир",
    "worker": r"станционн\w+ рабоч|рабоч\w+ станци",
}


def role_by_name(name: str) -> str:
    """A key of ``choices.POST_ROLES``, or nothing for a name that does not tell."""
    folded = fold(name)
    return next((role for role, pattern in _PATTERNS.items() if re.search(pattern, folded)), "")
