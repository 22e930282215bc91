import pytest

from techmap.composer.outline.vocabulary import check_condition, check_wording
from techmap.composer.outline.wording import WordingError, decide, render
from techmap.document.tree import Field, Gap, ItemList, Text

OPEN = Gap("тяга", "/traction")


class Known:
    """A vocabulary of fixed answers."""

    truths = {"да": True, "нет": False, "открыто": OPEN, "в_штате «Оператор и кассир»": True}

    def value(self, name):
        return Field(name, (OPEN if name == "тяга" else Text("{если да}<b>"),))

    def truth(self, name):
        return self.truths[name]


def text(inlines):
    return "".join(text(item.content) if isinstance(item, Field) else item.text for item in inlines)


def lines(source):
    return [
        [text(item[0].content) for item in block.items]
        if isinstance(block, ItemList)
        else text(block.content)
        for block in render(source, Known())
    ]


def test_lines_become_paragraphs_leads_and_one_list():
    source = "Абзац.\n\n# Дежурный:\n- первое;\n{если нет}- лишнее;{конец}\n- второе.\n"
    assert lines(source) == ["Абзац.", "Дежурный:", ["первое;", "второе."]]
    assert [block.style for block in render(source, Known())[:2]] == ["body", "lead"]


def test_a_value_is_never_read_as_wording():
    assert lines("Станция {станция}.") == ["Станция {если да}<b>."]


def test_conditions_nest():
    assert lines("{если да}а{если нет}б{иначе}в{конец}{иначе}г{конец}д") == ["авд"]


@pytest.mark.parametrize(
    ("condition", "truth"),
    [
        ("", True),
        ("не нет", True),
        ("да и нет", False),
        ("нет и нет или да", True),
        ("да или открыто", True),
        ("нет и открыто", False),
        ("да и открыто", OPEN),
        ("нет или не открыто", OPEN),
        ("в_штате «Оператор и кассир» и да", True),
    ],
)
def test_a_condition_is_open_only_when_the_missing_fact_could_tip_it(condition, truth):
    assert decide(condition, Known()) == truth


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("{если открыто}а{иначе}б{конец}", ["[нет данных: тяга]"]),
        ("До {если открыто}слова {конец}после", ["До [нет данных: тяга] после"]),
        ("До{если открыто}, слова{конец}.", ["До [нет данных: тяга]."]),
        ("{если открыто}- а;{конец}\n- б.", [["[нет данных: тяга]", "б."]]),
        ("{если открыто}а{конец}\n{если не открыто}б{конец}", ["[нет данных: тяга]"]),
        ("Тяга {тяга}.\n{если открыто}а{конец}", ["Тяга [нет данных: тяга]."]),
    ],
)
def test_an_open_condition_prints_one_gap_and_neither_branch(source, expected):
    assert lines(source) == expected


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("Текст\n{станция", "Строка 2: у фигурной скобки нет пары"),
        ("\n\n{если однопутный}а", "Строка 3: условие не закрыто"),
        ("а{конец}", "Строка 1: перед {конец} нет своего"),
        ("{если однопутный}а{иначе}б{иначе}в{конец}", "перед {иначе} нет своего"),
        ("{если однопутный}" * 11, "вложены глубже 10"),
        ("Текст\n{станцыя}", "Строка 2: поля «станцыя» нет. Возможно, нужно «станция»."),
        ("{если однопутный}\n{если не метро}{конец}{конец}", "Строка 2: условия «метро» нет."),
        ("{если}а{конец}", "после слова «если» нет условия"),
        ("{станция.upper}", "поля «станция.upper» нет"),
        ("В таблице {номер}", "поле «номер» есть только в ссылке"),
    ],
)
def test_a_mistake_is_named_with_its_line(source, message):
    with pytest.raises(WordingError) as refusal:
        check_wording(source)
    assert message in str(refusal.value)


def test_a_condition_is_checked_on_its_own():
    check_condition("в_штате «Приемосдатчик груза и багажа» или не однопутный")
    with pytest.raises(WordingError, match="Условия «в_штате Сигналист» нет"):
        check_condition("однопутный и в_штате Сигналист")
