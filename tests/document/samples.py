"""Documents for the writers' tests: a realistic map, and one made of awkward cases."""

from dataclasses import replace
from io import BytesIO

from PIL import Image, ImageDraw

from techmap.calc.notation import Brackets, Literal, Operator, Power, Ratio, Run, Symbol
from techmap.document.tree import (
    Bar,
    Break,
    Caption,
    Cell,
    Chart,
    Document,
    Drawing,
    Field,
    Figure,
    Formula,
    Gap,
    Generated,
    InlineMath,
    ItemList,
    Link,
    Picture,
    Reference,
    Row,
    Section,
    Table,
    Text,
    TitlePage,
    cell,
    paragraph,
)

PART_TITLES = (
    "Эксплуатационная и техническая характеристика железнодорожной станции",
    "Организационная структура и оперативное управление эксплуатационной работой",
    "Технология работы с грузовыми поездами",
    "Технология пропуска и обработки поездов для перевозки пассажиров",
    "Организация работы с местными вагонами",
    "Особенности технологии работы в зимних условиях",
    "Технология организации грузовой и коммерческой работы",
    "Порядок обслуживания пассажиров",
    "Порядок учета и отчетности",
)
SUBSECTION_TITLES = ("Общие сведения", "Путевое развитие", "Маневровая работа", "Особые случаи", "Контроль")
PROSE = (
    "Дежурный по железнодорожной станции заблаговременно получает от поездного диспетчера сведения о подходе "
    "поездов, приготавливает маршрут приема и извещает причастных работников. Маневровые передвижения "
    "выполняются локомотивом сборного поезда под руководством составителя со скоростью не более 25 км/ч."
)
LONG_WORD = "Электрожелезнодорожный" * 9 + "ая"
MARKUP = '<img src="missing.png"> & "кавычки" \\ </style> }'
GLYPHS = "Урэчча: і, ў, τ, ‰, №"

TITLE_PAGE = TitlePage(
    organisation=((Text("Белорусская железная дорога"),), (Text("Могилевское отделение"),)),
    approval=(
        (Text("УТВЕРЖДАЮ"),),
        (Text("Начальник отделения"),),
        (Text("__________ "), Gap("фамилия", "/facts/approver/")),
        (Text("«___» __________ 2026 г."),),
    ),
    title="ТЕХНОЛОГИЧЕСКАЯ КАРТА",
    subtitle=("работы промежуточной железнодорожной станции Уречье", "код 149003"),
    notice="Учебный пример: данные вымышлены",
    year="2026",
)

CAPACITY = Run(
    (
        Symbol("N", "нал"),
        Operator("="),
        Ratio(
            Run(
                (
                    Brackets(Run((Literal("1440"), Operator("−"), Symbol("t", "техн")))),
                    Operator("·"),
                    Symbol("α"),
                )
            ),
            Symbol("T", "пер"),
        ),
        Operator("+"),
        Power(Brackets(Ratio(Symbol("τ", "ск"), Literal("2"))), Literal("2")),
        Operator("≈"),
        Literal("31,5 пары"),
    )
)
_TERMS = tuple(part for n in range(1, 30) for part in (Literal(f"{n},25"), Operator("+")))[:-1]
LONG_SUM = Run(
    (Symbol("T"), Operator("="), Ratio(Run(_TERMS), Literal("60")), Operator("="), Literal("7,4 ч"))
)


def row(*texts):
    return Row(tuple(cell(text) for text in texts))


def items(*texts, ordered=False):
    return ItemList(tuple((paragraph(text),) for text in texts), ordered)


def caption(number, title="Характеристика путей"):
    return Caption(f"item-{number}-{len(title)}", number, title)


def tracks(number, count=5, **options):
    header = row(
        "Номер пути", "Назначение", "Стрелки", "Полезная длина, м", "Вместимость, ваг.", "Примечание"
    )
    rows = tuple(
        Row(
            (
                cell(str(n), align="center"),
                cell("Приемо-отправочный для грузовых поездов" if n % 2 else "Главный"),
                cell(f"№ {n}, № {n + 2}"),
                cell(str(800 + n), align="right"),
                cell(str(50 + n), align="right"),
                cell(""),
            )
        )
        for n in range(1, count + 1)
    )
    return Table((header,), rows, caption(number), numbered=True, **options)


def chart(number, landscape=True):
    bars = (
        Bar("notice", "Получение сведений о подходе поезда", "Дежурный по станции", "4", -10, -6),
        Bar("route", "Приготовление маршрута приема", "Дежурный по станции", "6", -6, 0),
        Bar("secure", "Закрепление состава тормозными башмаками", "Составитель поездов", "5", 0, 5, True),
        Bar("papers", "Передача перевозочных документов", "Приемосдатчик", "3", 1, 4),
        Bar("detach", "Отцепка и перестановка группы вагонов", "Составитель поездов", "17,5", 5, 22.5, True),
        Bar("inspect", "Коммерческий осмотр", "Приемосдатчик", "12", 8, 20),
        Bar("brakes", "Сокращенное опробование тормозов", "Локомотивная бригада", "10", 22.5, 32.5, True),
    )
    return Chart(bars, "32,5", caption(number, "График обработки сборного поезда"), landscape)


def drawing():
    lines = "".join(
        f'<path d="M10 {20 * n}H240" stroke="#000" stroke-width="0.5"/>'
        f'<text x="120" y="{20 * n - 2}" font-family="Liberation Serif" font-size="5">Путь {n}</text>'
        for n in range(1, 8)
    )
    size = 'width="250mm" height="160mm" viewBox="0 0 250 160"'
    return Drawing(f'<svg xmlns="http://www.w3.org/2000/svg" {size}>{lines}</svg>', 250, 160)


def picture(width=400, height=300, kind="PNG", mode="RGB", src=""):
    image = Image.new(mode, (width, height), "lightblue")
    ImageDraw.Draw(image).ellipse((0, 0, width, height), "steelblue")
    output = BytesIO()
    image.save(output, kind)
    return Picture(output.getvalue(), width, height, src)


def _subsection(part, index):
    number = f"{part}.{index}"
    table = tracks(number)
    blocks = [
        paragraph(
            "Полезная длина пути составляет ",
            Field("track.length", (Text("850"),)),
            " м; сведения о путях приведены в таблице ",
            Reference(table.caption.anchor, number),
            f". {PROSE}",
        ),
        Generated((table,)),
        paragraph("Дежурный по станции обязан:"),
        items(
            "проверить свободность пути;", "прекратить маневры;", "открыть сигнал.", ordered=index % 2 == 0
        ),
        paragraph(PROSE),
    ]
    title = SUBSECTION_TITLES[(index - 1) % len(SUBSECTION_TITLES)]
    return Section(f"part-{part}-{index}", "subsection", number, title, tuple(blocks))


def _part(part, size):
    children = [_subsection(part, index) for index in range(1, size + 1)]
    charts = tuple(
        chart(f"{part}.{size + n}", landscape=part % 3 != 0) for n in range(1, max(1, size // 5) + 1)
    )
    blocks = (paragraph("Порядок обработки показан на графике."), Generated(charts))
    children.append(Section(f"charts-{part}", "subsection", f"{part}.{size + 1}", "Графики", blocks))
    return Section(f"part-{part}", "part", str(part), PART_TITLES[part - 1], children=tuple(children))


def station_map(parts=9, size=5):
    """By default about fifty pages, with as many tables and nine charts."""
    provisions = (
        paragraph(
            PROSE,
            " См. подраздел ",
            Reference("part-1-1", "1.1"),
            " и приложение ",
            Reference("scheme", "А"),
            ".",
        ),
        paragraph(Link("Код станции", "/stations/1/"), ": ", Gap("код", "/facts/code/"), f". {GLYPHS}."),
    )
    scheme = Figure(drawing(), caption("А.1", "Схема станции"), landscape=True)
    working = (
        paragraph("Наличная пропускная способность", style="lead"),
        Formula(CAPACITY),
        paragraph("где ", InlineMath(Symbol("τ", "ск")), " – интервал скрещения, мин.", style="note"),
        Formula(LONG_SUM),
    )
    sheet = Table(
        (row("№", "Должность", "Фамилия, инициалы", "Подпись", "Дата"),), (row(*[""] * 5),) * 8, blank=True
    )
    sections = (
        Section("provisions", "front", "", "Общие положения", provisions),
        Section("abbreviations", "front", "", "Сокращения", (paragraph("ДСП – дежурный по станции."),)),
        *(_part(part, size) for part in range(1, parts + 1)),
        Section("scheme", "appendix", "А", "Схема станции", (Generated((scheme,)),)),
        Section(
            "working",
            "appendix",
            "Б",
            "Расчеты",
            children=(Section("capacity", "subsection", "Б.1", "Перегон", working),),
        ),
        Section("agreement", "sheet", "", "Лист согласования", (sheet,)),
    )
    return Document(
        "Технологическая карта станции Уречье",
        "Могилевское отделение",
        sections,
        TITLE_PAGE,
        mark="ПРОЕКТ",
        footer="Редакция № 2 от 21.12.2026",
    )


def merged_table():
    def tall(text, rows):
        return Cell((paragraph(text),), rowspan=rows)

    header = (Row((tall("Категория", 2), cell("Поездов в сутки", colspan=2))), row("нечетных", "четных"))
    rows = (
        Row((tall("Грузовые", 2), cell("12"), cell("14"))),
        row("3", "4"),
        Row((cell("Итого по станции", colspan=2), cell("33"))),
        row("Короткая строка"),
    )
    return Table(header, rows, caption("3.1", "Размеры движения"))


def awkward_map(rows=300):
    nested = ItemList(
        ((paragraph("внешний пункт"), items("первый", "второй", ordered=True), paragraph(PROSE)), ())
    )
    styled = paragraph(
        Text("жирный", bold=True),
        " ",
        Text("курсив", italic=True),
        " м",
        Text("2", script="sup"),
        Break(),
        "ниже",
    )
    crowded = Table((row(*["Продолжительность обслуживания"] * 9),), (row(*["12,5"] * 9),))
    tall_row = Table(
        (row("Условие", "Порядок"),), (row("Снегопад", PROSE * 16), row("Мороз", "Конец строки"))
    )
    inner = Table((), (Row((Cell((nested, merged_table())), Cell((Figure(picture()), Formula(CAPACITY))))),))
    text = (
        paragraph(f"Слово {LONG_WORD} перенесено."),
        paragraph(f"{MARKUP}\x00\x0b\ud800"),
        styled,
        nested,
        merged_table(),
        Table((row("Слово", "Пояснение"),), (row(LONG_WORD, PROSE),)),
        crowded,
        tall_row,
        inner,
        Table((row("Пусто", "Совсем"),), ()),
        Chart((), "", landscape=False),
    )
    photo = Figure(picture(1500, 6000, "JPEG"), caption("И.1", "Снимок горловины"))
    sections = (
        Section(
            "text",
            "part",
            "3",
            f"Трудный текст {LONG_WORD}",
            text,
            (Section("skipped", "subsection", "3.4", MARKUP, (paragraph(Reference("absent", "9.9")),)),),
        ),
        Section("long", "part", "7", "Длинная таблица", (tracks("7.1", rows), tracks("7.2", landscape=True))),
        Section("empty", "part", "8", "Пустой раздел"),
        Section("seventh", "appendix", "Ж", "Пустое приложение"),
        Section("photo", "appendix", "И", "Большой снимок", (photo,)),
    )
    name = "Верхнеднепровск-Сортировочный-Восточный имени строителей магистрали " * 5
    return Document(
        name + MARKUP, MARKUP, sections, replace(TITLE_PAGE, subtitle=(name,)), mark="ПРОЕКТ", footer=MARKUP
    )


def report(*blocks):
    return Document("Отчет", "Станция", (Section("only", "part", "1", "Раздел", blocks),))
