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
    "8": "прием и выдача крупнотоннажных контейнеров",
    "9": "прием и выдача мелких отправок",
    "10": "прием и выдача крупнотоннажных контейнеров",
}
_LATIN = str.maketrans("OXH", "ОХН")


def signs_in(text: str) -> list[str]:
    """«Б 1,3» gives Б, 1 and 3. Text that is not made of signs is one piece."""
    signs = re.findall(r"\d+[^\W\d]?|[^\W\d]+", text)
    if any(len(sign) > 3 for sign in signs):
        return [text]
    return [sign.upper().translate(_LATIN) for sign in signs]


def spelt(signs: Iterable[str]) -> str:
    """A sign that we do not know is printed as it is."""
    return "; ".join(f"{sign} – {MEANINGS[sign]}" if sign in MEANINGS else sign for sign in signs)
