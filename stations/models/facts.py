"""A station's facts, one model per table of the map."""

from django.db import models

from stations.models import fields
from stations.models.register import Direction, Station


class Fact(models.Model):
    station = models.ForeignKey(Station, models.CASCADE, related_name="%(class)s_rows")
    position = models.PositiveIntegerField(default=0)

    class Meta:
        abstract = True
        ordering = ["position", "pk"]

    def __str__(self) -> str:
        return f"{self._meta.verbose_name} {self.pk}"


class TrainCategory(models.TextChoices):
    FREIGHT = "freight", "грузовые"
    EXPRESS = "express", "ускоренные грузовые"
    PICKUP = "pickup", "сборные и вывозные"
    PASSENGER = "passenger", "пассажирские"
    REGIONAL = "regional", "региональные и городские"


# Part 1: the station's equipment and volumes


class Track(Fact):
    class Purpose(models.TextChoices):
        MAIN = "main", "главный"
        RECEIVING = "receiving", "приемо-отправочный"
        LOADING = "loading", "погрузочно-выгрузочный"
        HOLDING = "holding", "выставочный"
        LEAD = "lead", "вытяжной"
        CONNECTING = "connecting", "соединительный"
        SAFETY = "safety", "предохранительный тупик"
        OTHER = "other", "прочий"

    number = fields.name("Номер пути", 20)
    purpose = fields.choice("Назначение", Purpose)
    from_switch = fields.text("От стрелки", 40)
    to_switch = fields.text("До стрелки", 40, "Номер стрелки или «упор»")
    useful_length_m = fields.whole("Полезная длина, м", 1, 10000)
    catenary = fields.flag("Контактная сеть")


class Device(Fact):
    name = fields.name("Устройство")
    type = fields.text("Тип")
    count = fields.whole("Количество", 1, 10000)
    place = fields.text("Место установки")


class Platform(Fact):
    class Kind(models.TextChoices):
        LOW_SIDE = "low_side", "низкая боковая"
        LOW_ISLAND = "low_island", "низкая островная"
        HIGH_SIDE = "high_side", "высокая боковая"
        HIGH_ISLAND = "high_island", "высокая островная"

    number = fields.name("Номер платформы", 20)
    tracks = fields.text("У каких путей", hint="Номера через запятую")
    kind = fields.choice("Тип", Kind)
    length_m = fields.whole("Длина, м", 1, 2000)
    width_m = fields.decimal("Ширина, м", "0.5", "50")
    crossing = fields.text("Переход через пути")


class FreightPoint(Fact):
    name = fields.name("Грузовой пункт")
    track = fields.text("Путь", 20)
    cargo = fields.text("Род груза")
    front_wagons = fields.whole("Фронт, ваг.", 1, 200)
    area_m2 = fields.whole("Площадь, м²", 1, 1000000)
    machines = fields.text("Механизмы")


class Siding(Fact):
    class Locomotive(models.TextChoices):
        RAILWAY = "railway", "перевозчика"
        OWNER = "owner", "владельца"

    owner = fields.name("Владелец")
    junction = fields.text("Место примыкания", hint="Например: стрелкой № 9 к пути 3")
    length_m = fields.whole("Длина, м", 1, 100000)
    cargo = fields.text("Род груза")
    front_wagons = fields.whole("Фронт, ваг.", 1, 200)
    locomotive = fields.choice("Локомотив", Locomotive)
    contract = fields.text("Договор", 100)
    contract_until = models.DateField("Срок действия договора", null=True, blank=True)


class Shunter(Fact):
    series = fields.name("Серия локомотива", 100)
    count = fields.whole("Количество", 1, 100)
    owner = fields.text("Принадлежность")
    area = fields.text("Район работы")
    hours = fields.text("Время работы")


class Traffic(Fact):
    category = fields.choice("Категория поездов", TrainCategory, required=True)
    odd = fields.whole("Нечетные, поездов/сут", 0, 500)
    even = fields.whole("Четные, поездов/сут", 0, 500)
    stopping = fields.whole("Из них с остановкой, поездов/сут", 0, 1000)


# Part 2: people and information


class Post(Fact):
    name = fields.name("Должность")
    count = fields.whole("По штату, чел.", 1, 500)
    per_shift = fields.whole("В смену, чел.", 1, 100)
    hours = fields.text("Режим работы")
    reports_to = fields.text("Кому подчиняется")
    duties = fields.text("Особые обязанности", 2000, "Сверх типовых, через точку с запятой")


class InformationFlow(Fact):
    what = fields.name("Сведения", 400)
    source = fields.text("Кто передает")
    recipient = fields.text("Кому")
    when = fields.text("Когда")
    how = fields.text("Каким способом")


class InformationSystem(Fact):
    name = fields.name("Система")
    workplace = fields.text("Рабочее место")
    user = fields.text("Пользователь")
    tasks = fields.text("Решаемые задачи", 600)


# Parts 3 and 4: trains


class Route(Fact):
    category = fields.choice("Категория поездов", TrainCategory, required=True)
    direction = fields.choice("Направление", Direction)
    tracks = fields.text("Пути", hint="Номера через запятую")
    met_by = fields.text("Кто и где встречает")


class DesignTrain(Fact):
    """The freight train that intervals, capacity and norms of mass and length are calculated for."""

    wagons = fields.whole("Длина состава, усл. ваг.", 1, 200, "Условный вагон равен 14 м")
    gross_t = fields.whole("Средняя масса состава брутто, т", 50, 20000)
    net_share = fields.decimal("Доля массы нетто", "0.05", "1")
    axle_load_t = fields.decimal("Осевая нагрузка вагона, т", "4", "30")
    series = fields.text("Серия локомотива", 100)
    locomotive_m = fields.decimal("Длина локомотива, м", "5", "120")
    locomotive_t = fields.whole("Масса локомотива, т", 20, 800)
    force_kgf = fields.whole("Расчетная сила тяги, кгс", 1000, 200000)
    speed_kmh = fields.decimal("Расчетная скорость, км/ч", "5", "120")
    starting_force_kgf = fields.whole("Сила тяги при трогании, кгс", 1000, 250000)
    station_grade_permille = fields.decimal("Уклон станционных путей, ‰", "0", "20")

    class Meta(Fact.Meta):
        constraints = [models.UniqueConstraint(fields=["station"], name="one_design_train")]


class PickupTrain(Fact):
    class Work(models.TextChoices):
        DETACH = "detach", "отцепка"
        ATTACH = "attach", "прицепка"
        BOTH = "both", "отцепка и прицепка"

    number = fields.name("Номер поезда", 20)
    route = fields.text("Маршрут")
    arrival = models.TimeField("Прибытие", null=True, blank=True)
    departure = models.TimeField("Отправление", null=True, blank=True)
    work = fields.choice("Работа", Work)


class FixedTrain(Fact):
    number = fields.name("Номер поезда", 20)
    route = fields.text("Маршрут")
    delay_min = fields.whole("Расчетное опоздание, мин", 0, 1440)
    running_reserve_min = fields.whole("Резерв времени хода, мин", 0, 1440)
    stops_reserve_min = fields.whole("Резерв стоянок, мин", 0, 1440)
    service_reserve_min = fields.whole("Резерв обработки, мин", 0, 1440)
    waiting_reserve_min = fields.whole("Резерв ожидания, мин", 0, 1440)


class PassengerTrain(Fact):
    class Lines(models.TextChoices):
        INTERNATIONAL = "international", "международные"
        INTERREGIONAL = "interregional", "межрегиональные"
        REGIONAL = "regional", "региональные"
        CITY = "city", "городские"

    lines = fields.choice("Вид линий", Lines, required=True)
    numbers = fields.text("Номера поездов")
    stop_min = fields.whole("Стоянка, мин", 0, 600, "0 – без остановки")
    track = fields.text("Путь", 20)
    platform = fields.text("Платформа", 20)
    length_m = fields.whole("Длина состава, м", 10, 1000)


# Part 5: local wagons


class Placement(Fact):
    point = fields.name("Грузовой пункт или владелец пути")
    locomotive = fields.text("Локомотив")
    wagons = fields.whole("В одной подаче, ваг.", 1, 200)
    minutes = fields.whole("Подача и уборка, мин", 1, 1440)
    handover = fields.text("Место передачи вагонов")


class HalfTrip(Fact):
    name = fields.name("Полурейс")
    length_m = fields.whole("Длина, м", 1, 20000)
    wagons = fields.whole("Состав, ваг.", 0, 200)


class DwellElement(Fact):
    name = fields.name("Элемент простоя")
    wagon_hours = fields.decimal("Затраты за сутки, ваг.-ч", "0", "100000")


# Part 6: winter


class WinterMeasure(Fact):
    measure = fields.name("Мероприятие", 600)
    due = fields.text("Срок", hint="Например: до 15 октября")
    responsible = fields.text("Ответственный")


class ClearingArea(Fact):
    class Method(models.TextChoices):
        MACHINE = "machine", "снегоуборочной машиной"
        PLOUGH = "plough", "снегоочистителем"
        BLOWING = "blowing", "обдувкой"
        MANUAL = "manual", "вручную"

    place = fields.name("Пути и стрелки", 400)
    turn = fields.whole("Очередь", 1, 9)
    method = fields.choice("Способ", Method)
    responsible = fields.text("Кто выполняет")
    length_m = fields.whole("Длина, м", 1, 100000)
    width_m = fields.decimal("Ширина, м", "0.5", "200")


class SnowResource(Fact):
    name = fields.name("Техника или бригада")
    count = fields.whole("Количество", 1, 1000)
    owner = fields.text("Принадлежность")
    call = fields.text("Порядок вызова", 400)
    capacity_m3 = fields.whole("Вместимость, м³", 1, 2000, "Только для снегоуборочной машины")
    cycle_min = fields.whole("Рабочий цикл, мин", 1, 1440, "Только для снегоуборочной машины")


# Part 7: freight work


class Client(Fact):
    name = fields.name("Клиент")
    cargo = fields.text("Род груза")
    place = fields.text("Место работы")
    loaded = fields.decimal("Погрузка, ваг./сут", "0", "1000")
    unloaded = fields.decimal("Выгрузка, ваг./сут", "0", "1000")


class HandlingNorm(Fact):
    point = fields.name("Грузовой пункт или владелец пути")
    cargo = fields.text("Род груза")
    wagon = fields.text("Род вагона")
    method = fields.text("Способ работы")
    handling_h = fields.decimal("Норма на подачу, ч", "0.05", "72")
    working_h = fields.decimal("Работа фронта в сутки, ч", "0.5", "24")


# Parts 8 and 9: passengers' service, records and reports


class Room(Fact):
    name = fields.name("Помещение или услуга")
    area_m2 = fields.whole("Площадь, м²", 1, 100000)
    hours = fields.text("Время работы")
    responsible = fields.text("Ответственный")


class TicketOffice(Fact):
    class Kind(models.TextChoices):
        OFFICE = "office", "билетная касса"
        TERMINAL = "terminal", "терминал самообслуживания"

    name = fields.name("Пункт продажи")
    kind = fields.choice("Вид", Kind)
    hours = fields.text("Время работы")
    breaks = fields.text("Перерывы")


class RecordForm(Fact):
    class Medium(models.TextChoices):
        PAPER = "paper", "бумажный"
        ELECTRONIC = "electronic", "электронный"
        BOTH = "both", "бумажный и электронный"

    form = fields.name("Форма", 40)
    name = fields.text("Наименование", 400)
    kept_by = fields.text("Кто ведет")
    medium = fields.choice("Носитель", Medium)


class Report(Fact):
    form = fields.name("Отчет", 400)
    period = fields.text("Периодичность")
    due = fields.text("Срок представления")
    made_by = fields.text("Кто составляет")
    sent_to = fields.text("Кому представляется")
