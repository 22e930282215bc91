"""The signs of Tariff Guide No. 4 for the operations that a station is open to."""

import re
from collections.abc import Iterable

MEANINGS = {
    "П": "продажа билетов на все поезда, прием и выдача багажа",
    "Б": "продажа билетов на все поезда без приема и выдачи багажа",
    "О": "посадка и высадка пассажиров поездов местного сообщения",
    "Х": "грузовые и коммерческие операции не выполняются",
    "1": "прием и выдача грузов, которые допускается хранить на открытых площадках",
    "2": "прием и выдача мелких отправок",
    "3": "прием и выдача грузов на путях необщего пользования",
    "4": "прием и выдача грузов, которым нужен крытый склад",
    "5": "прием и выдача среднетоннажных контейнеров на станции",
    "6": "прием и выдача среднетоннажных контейнеров на путях необщего пользования",
    "7": "прием и выдача легковоспламеняющихся грузов запрещены",
    "8": "прием и выдача крупнотоннажных контейнеров на станции",
    "8Н": "прием и выдача крупнотоннажных контейнеров на путях необщего пользования",
    "9": "прием и выдача мелких отправок",
    "10": "прием и выдача крупнотоннажных контейнеров на станции",
    "10Н": "прием и выдача крупнотоннажных контейнеров на путях необщего пользования",
}
_LOOK_ALIKES = str.maketrans("OXKTH", "ОХКТН")
_SIGN = re.compile(r"К?\d+Н?|[ПБОХКТГ]")
_BETWEEN_SIGNS = re.compile(r"[\s,;.§]*")


def signs_in(text: str) -> list[str]:
    """«Б 1,3» gives Б, 1 and 3. Operations that are given in words have no signs."""
    plain = text.upper().translate(_LOOK_ALIKES)
    return _SIGN.findall(plain) if _BETWEEN_SIGNS.fullmatch(_SIGN.sub("", plain)) else []


def for_goods(text: str) -> list[str]:
    return [sign for sign in signs_in(text) if sign[0].isdigit()]


def spelt(signs: Iterable[str]) -> str:
    """Signs of one meaning go together. A sign that we do not know is printed as it is."""
    alike: dict[str, list[str]] = {}
    for sign in dict.fromkeys(signs):
        alike.setdefault(MEANINGS.get(sign, ""), []).append(sign)
    return "; ".join(", ".join(own) + (meaning and f" – {meaning}") for meaning, own in alike.items())
