"""Sentences that are true of one kind of station and false of another, in the demo's maps."""

from stations.models import Station
from techmap.composer.composing.document import Imprint
from techmap.composer.composing.map import Map
from techmap.document.traversal import text_of
from techmap.maps.printing import document_of
from techmap.maps.snapshots import snapshot_of
from techmap.site.demo import load_kinds
from tests.maps.test_composing import blocks_of, text

PLAIN, UNSTAFFED, LOOP, JUNCTION = "149003", "141938", "135424", "134008"
#: A station, a subsection, what it must say, and what it must not.
SENTENCES = [
    (
        UNSTAFFED,
        "special-cases",
        "Поездной диспетчер прекращает движение в опасной зоне, дает заявку",
        "ежурн",
    ),
    (UNSTAFFED, "signalling", "поездной диспетчер извещает электромеханика", "делает запись"),
    (UNSTAFFED, "general", "автоматический контроль подвижного состава", "наблюдение за состоянием"),
    (UNSTAFFED, "freight-trains", "регистрируется автоматически", "Работник, встречающий"),
    (UNSTAFFED, "passenger-safety", "При опоздании поезда поездной диспетчер", "Заметив человека"),
    (UNSTAFFED, "snow-resources", "поездной диспетчер извещает начальника опорной станции Толочин", "ежурн"),
    (UNSTAFFED, "winter-preparation", "у поездного диспетчера и на опорной станции", "инструктаж"),
    (UNSTAFFED, "handover", "не позднее чем через 40 мин", "сменщик"),
    (UNSTAFFED, "structure", "Постоянного штата нет", "человек"),
    (UNSTAFFED, "planning", "План составляет и уточняет поездной диспетчер", "смен"),
    (UNSTAFFED, "passenger-facilities", "по пешеходному мосту", "в одном уровне"),
    (UNSTAFFED, "passenger-assistance", "помогает бригада поезда", "назначает сопровождающего"),
    (UNSTAFFED, "snow-clearing", "по площади участков", "машинной уборки"),
    (UNSTAFFED, "reports", "на опорной станции Толочин", "Отчеты составляются"),
    (UNSTAFFED, "shunting", "Регулярная маневровая работа не ведется", "кондуктор"),
    (LOOP, "general", "Разъезд Черлена (код ЕСР 135424)", "обгон"),
    (LOOP, "general", "с 20:00 до 08:00 разъезд не работает", "рзд"),
    (LOOP, "structure", "руководит начальник опорной станции Скидель", "руководству"),
    (LOOP, "signalling", "переводит и запирает сам дежурный по разъезду", "по распоряжению"),
    (LOOP, "signalling", "на перегон Черлена – Скидель выходных светофоров нет", "централизаци"),
    (
        LOOP,
        "adjacent-sections",
        "На перегоне Черлена – Скидель поезда следуют по электрожезловой",
        "автоблок",
    ),
    (LOOP, "freight-trains", "вручает жезл машинисту", "принимает доклад"),
    (LOOP, "handover", "Открывая разъезд", "сменщик"),
    (LOOP, "passenger-stops", "по жезлу", "путевой записке"),
    (LOOP, "winter-work", "дежурит один", "без нужды"),
    (LOOP, "duties", "Дежурный по разъезду:", "Дежурный по станции"),
    (JUNCTION, "general", "оборот составов", "Б 1,3"),
    (
        JUNCTION,
        "adjacent-sections",
        "Бронная Гора – Белоозерск поезда обслуживаются тепловозной",
        "двусторонняя",
    ),
    (JUNCTION, "signalling", "кроме стрелок ручного управления", "открытия светофора на занятый"),
    (JUNCTION, "shunting-means", "локомотивом серии ЧМЭ3 круглосуточно", "Вне часов"),
    (JUNCTION, "structure", "станция Белоозерск и станция Коссово-Полесское", "Опорной для"),
    (JUNCTION, "duties", "Старший приемосдатчик:", "Приемосдатчик груза"),
    (JUNCTION, "duties", "Товарный кассир:", "кроме того"),
    (JUNCTION, "freight-trains", "и запрещен с перегона Бронная Гора – Белоозерск", "со всех подходов"),
    (JUNCTION, "shunting", "дежурный по станции или маневровый диспетчер", "не занимать маневрами"),
    (JUNCTION, "serviced-trains", "Формируемые поезда: № 3551", "не формируются"),
    (JUNCTION, "clients", "Перевозочные документы оформляет товарный кассир", "Он же"),
    (JUNCTION, "dangerous-goods", "ставятся только на путь 7", "не устанавливается"),
    (JUNCTION, "special-cases", "вагон осматривает старший приемосдатчик", "вызывает работника для"),
    (PLAIN, "general", "Б – продажа билетов", "разрешены да"),
    (PLAIN, "pickup-trains", "принимаются на путь 3", "меньше всего"),
    (PLAIN, "shunting-means", "выделяется по приказу поездного диспетчера", "локомотивами"),
    (PLAIN, "tracks", "установлены ПТЭ и ТРА", "запрещается"),
    (PLAIN, "passenger-traffic", "имеют приоритет перед грузовыми", "преимущественно"),
    (PLAIN, "snow-resources", "1 бригада", "Бригада монтеров пути 1 Дистанция"),
    (PLAIN, "documents", "от 25.11.2015 № 52", "None"),
]


def maps():
    load_kinds()
    codes = {esr for esr, *_ in SENTENCES}
    return {each.esr: Map(snapshot_of(each)) for each in Station.objects.filter(esr__in=codes)}


def test_each_kind_of_station_gets_its_own_sentences(demo):
    composed, wrong = maps(), []
    for esr, key, true, false in SENTENCES:
        printed = " ".join(text(composed[esr], key).split())
        wrong += [(esr, key, true)] * (true not in printed) + [(esr, key, f"not {false}")] * (
            false in printed
        )
    assert wrong == []


def test_the_title_and_the_signatories_follow_the_facts(demo):
    documents = {esr: document_of(each, Imprint(2027)) for esr, each in maps().items()}
    signing = {
        esr: text_of(blocks_of([each for each in document.sections if each.key == "sheet-agreement"]))
        for esr, document in documents.items()
    }
    assert "разъезда Черлена" in documents[LOOP].title_page.subtitle
    assert "Начальник опорной станции Скидель" in signing[LOOP]
    assert "Начальник станции Уречье" in signing[PLAIN]
    assert {esr for esr, sheet in signing.items() if "дистанции электроснабжения" in sheet} == {
        UNSTAFFED,
        JUNCTION,
    }
    assert {esr for esr, sheet in signing.items() if "грузовой работы" in sheet} == {PLAIN, JUNCTION}
