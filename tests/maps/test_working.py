"""The appendix of working, read as its reviewer would: from the printed page alone."""

import re
from fractions import Fraction
from math import ceil, floor

import pytest

from techmap.calc.notation import Run, Symbol, linear
from techmap.composer import catalogue
from techmap.composer.calculations.worksheet import Worksheet, constant
from techmap.composer.composing.insert_context import InsertContext, Numbering
from techmap.composer.composing.working import TEXTBOOK_NOTE, all_working, working
from techmap.composer.composing.working.families import common_start, families
from techmap.composer.composing.working.tables import case_tables, input_lines
from techmap.composer.norms import NORM_SETS, NORMS, NormSet, NormValue
from techmap.composer.outline.structure import Insert
from techmap.document.layout.grid import build_grid
from techmap.document.layout.paper import PORTRAIT, Room
from techmap.document.traversal import text_of
from techmap.document.tree import Formula, InlineMath, Link, Paragraph, Table, Text, plain_text
from techmap.maps.snapshots import snapshot_of
from tests.maps.worked_station import EAST, NORTH, WEST, side, station, worked

TRACKS = [
    {"number": str(n), "purpose": "receiving", "useful_length_m": m}
    for n, m in enumerate((850, 1050, 900), 1)
]


def junction(**changes):
    sides = [side(WEST), side(EAST), side(NORTH, main_tracks=2, block_system="auto", block_3_m=1700)]
    traffic = [
        {"category": "freight", "pairs_per_day": 9},
        {"category": "passenger", "pairs_per_day": 4},
    ]
    return station(sides, **{"tracks": TRACKS, "traffic": traffic, **changes})


def appendix(snapshot):
    """Its opening blocks, and each subsection's by the key of its calculations."""
    context = InsertContext(Worksheet(snapshot), Numbering("Б"), Insert("working"), "working")
    opening = all_working(context)
    return opening, {each.key.removeprefix("working-"): each.blocks[0].blocks for each in context.children}


def tables(blocks):
    return [block for block in blocks if isinstance(block, Table)]


def all_text(blocks):
    return "\n".join(linear(each.math) if isinstance(each, Formula) else text_of([each]) for each in blocks)


def cells(row):
    return [text_of(cell.blocks, " ").replace("\xa0", " ") for cell in row.cells]


def symbol_in(cell):
    letter, *rest = cell.blocks[0].content
    index = [each.text for each in rest[:1] if isinstance(each, Text) and each.script]
    return Symbol(letter.text, "".join(index))


def numeral(text):
    digits = re.match(r"[−-]?\d+(\s\d{3}(?!\d))*(,\d+)?", text)[0]
    return Fraction(re.sub(r"\s", "", digits).replace(",", ".").replace("−", "-"))


def evaluated(math, values):
    """The formula in ordinary arithmetic, with no help from the calculators."""
    names = {linear(symbol): value for symbol, value in values.items()}
    names["Σt_i"] = sum(value for name, value in names.items() if re.fullmatch(r"t_\d+", name))
    known = "|".join(map(re.escape, sorted(names, key=len, reverse=True)))
    source = re.sub(
        rf"max(?=\()|min(?=\()|({known})|(\d+(?:\xa0\d{{3}})*(?:,\d+)?)",
        lambda m: f"F('{names[m[1]]}')" if m[1] else f"F('{numeral(m[2])}')" if m[2] else m[0],
        linear(math),
    )
    for sign, python in {"·": "*", "−": "-", "^": "**", ";": ","}.items():
        source = source.replace(sign, python)
    return eval(source, {"F": Fraction})


class Pencil:
    """Reads a subsection from top to bottom, and works every printed result out again."""

    def __init__(self, blocks):
        self.common, self.checked, self.rows = {}, 0, set()
        self._start()
        for block in (*blocks, None):
            if block is None or (isinstance(block, Paragraph) and getattr(block.content[0], "bold", False)):
                self._redo()
            elif isinstance(block, Table):
                self._table(block)
            elif isinstance(block, Formula):
                self.steps.append((self.label, block.math))
            elif isinstance(block.content[-1], InlineMath):
                self.steps.append((plain_text(block.content[:-1]), block.content[-1].math))
            else:
                self.label = plain_text(block.content)

    def _start(self):
        self.shared, self.varying, self.steps, self.cases = {}, set(), [], {}

    def _table(self, table):
        header = table.header[0]
        for row in table.rows:
            texts = cells(row)
            if cells(header)[0] == "№":
                for heading, text in zip(header.cells[2:], texts[2:], strict=True):
                    column = self.cases.setdefault(row.key, {}).setdefault(symbol_in(heading), [])
                    column.append(text)
            elif texts[2].startswith("табл."):
                self.varying.add(symbol_in(row.cells[0]))
            else:
                given = self.common if table.caption.anchor.endswith("common") else self.shared
                given[symbol_in(row.cells[0])] = numeral(texts[2])

    def _redo(self):
        self.rows |= set(self.cases)
        for columns in self.cases.values() or [{}]:
            values, unrounded = self.common | self.shared, {}
            values |= {s: numeral(text) for s in self.varying if (text := columns[s].pop(0))}
            printed = {symbol: " ≈ ".join(texts).split(" ≈ ") for symbol, texts in columns.items()}
            for label, math in self.steps:
                symbol, formula, result = self._sides(math)
                if columns and "для всех строк" not in label:
                    # A rounding that changes nothing leaves one number in the cell.
                    result = printed[symbol].pop(0) if len(printed[symbol]) > 1 else printed[symbol][0]
                if not result:
                    break
                taken = values | unrounded if "до округления" in label else values
                self._check(label, formula, taken, symbol, result)
                unrounded.setdefault(symbol, numeral(result))
                values[symbol] = numeral(result)
        self._start()

    def _sides(self, math):
        sides = [[]]
        for part in math.parts:
            sides.append([]) if linear(part) in (" = ", " ≈ ") else sides[-1].append(part)
        return sides[0][0], Run(tuple(sides[1])), linear(Run(tuple(sides[-1])))

    def _check(self, label, formula, values, symbol, result):
        if rounding := re.search(r"округлением (вверх|вниз)(?: до (\d+))?", label):
            is_number = re.fullmatch(r"[\d,\s]+[^\d]*", linear(formula)) and symbol in values
            operand = values[symbol] if is_number else evaluated(formula, values)
            step, direction = int(rounding[2] or 1), ceil if rounding[1] == "вверх" else floor
            assert direction(operand / step) * step == numeral(result), label
        elif linear(formula) != result:  # a step with nothing to work out prints its value alone
            places = len(re.match(r"[^,\s]*(?:\s\d{3})*,?(\d*)", result)[1])
            assert abs(evaluated(formula, values) - numeral(result)) <= Fraction(1, 2 * 10**places), label
        self.checked += 1


def redone(snapshot):
    _, sections = appendix(snapshot)
    for calculation, group in catalogue.groups(Worksheet(snapshot)):
        pencil, found = Pencil(sections[calculation.key]), families(group)
        tabled = [family for family in found if case_tables(family)]
        assert pencil.rows == {case.worked.key for family in tabled for case in family.cases}
        cases = [case for each in found for case in (each.cases if each in tabled else [each.model])]
        assert pencil.checked == sum(len(case.calculation.steps) for case in cases)
    return sections


def test_every_row_of_a_junction_can_be_redone_from_what_is_printed():
    assert {"intervals", "capacity", "train"} <= set(redone(junction()))


def test_every_row_of_the_demo_can_be_redone_and_its_tables_fit_the_page(demo):
    sections = redone(snapshot_of(demo))
    printed = [table for blocks in sections.values() for table in tables(blocks)]
    assert not any(build_grid(table, Room.on(PORTRAIT)).columns.tight for table in printed)
    assert [table.caption.number for table in printed] == [f"Б.{n + 1}" for n in range(len(printed))]
    assert len({table.caption.anchor for table in printed}) == len(printed)

    def times(key, formula):
        return all_text(sections[key]).count(formula)

    assert times("snow", "l · b · h") == times("dwell", "k_сд =") == times("half-trips", "a + b · m") == 1
    assert not re.search(r"\d,\d{5}", all_text([block for blocks in sections.values() for block in blocks]))


def test_tracks_are_rows_and_the_train_is_measured_once():
    blocks = appendix(junction())[1]["train"]
    [table] = [each for each in tables(blocks) if each.caption.anchor == "working-train-track-cases1"]
    assert [row.key for row in table.rows] == ["track-1", "track-2", "track-3"]
    # The train takes 55·14 + 30 + 10 = 810 m, and (850 − 30 − 10) / 14 = 57.86 wagons fit.
    assert cells(table.rows[0])[2:] == ["850", "40", "57,86 ≈ 57"]
    assert all_text(blocks).count("55 · 14 + 30 + 10") == 1
    length = table.rows[1].cells[2].blocks[0].content
    assert length == (Link("1050", "/stations/100000/facts/tracks/#useful_length_m:2"),)


def test_keys_outlive_the_first_row():
    def anchors(tracks):
        return [table.caption.anchor for table in tables(appendix(junction(tracks=tracks))[1]["train"])]

    assert anchors(TRACKS) == anchors([TRACKS[0] | {"purpose": "loading"}, *TRACKS[1:]])


def crossing(key, *operations):
    minutes = [constant(1, f"источник {key}") for _ in operations]
    named = [
        type(each)(each.value, each.origin, label=name)
        for each, name in zip(minutes, operations, strict=True)
    ]
    return Worksheet(station()).run(key, key, "interval.crossing", "norm_min", operations_min=named)


def test_other_operations_are_another_family():
    group = [crossing("a", "Связь", "Маршрут"), crossing("b", "Связь"), crossing("c", "Связь", "Жезл")]
    group.append(crossing("d", "Связь", "Маршрут"))
    assert [[case.worked.key for case in each.cases] for each in families(group)] == [
        ["a", "d"],
        ["b"],
        ["c"],
    ]


def test_an_input_names_each_case_that_it_comes_from():
    blocks = appendix(station([side(WEST), side(EAST, run_odd_min=20)]))[1]["capacity"]
    sources = [cells(row)[3] for table in tables(blocks) for row in table.rows if row.key == "period_min"]
    assert sources == ["Расчет: период графика перегона (по строкам)"]

    def timed(key, minutes, origin):
        operations = [constant(minutes, origin)]
        return Worksheet(station()).run(key, key, "interval.crossing", "norm_min", operations_min=operations)

    group = [timed("a", 1, "норма дороги: Приказ"), timed("b", 2, "норма станции: Спуск")]
    [line] = input_lines(families([*group, timed("c", 1, "норма дороги: Приказ")])[0])
    assert line.origin.replace("\xa0", " ") == "Норма дороги: Приказ (№ 1, 3); норма станции: Спуск (№ 2)"


def test_too_many_columns_go_on_in_another_table():
    def long(key, minutes):
        operations = [constant(minutes + n, "график") for n in range(24)]
        return Worksheet(station()).run(key, key, "interval.crossing", "norm_min", operations_min=operations)

    [family] = families([long("a", 100), long("b", 200)])
    parts = case_tables(family)
    assert len(parts) > 1
    assert not any(build_grid(table, Room.on(PORTRAIT)).columns.tight for table, _ in parts)
    assert [key for _, keys in parts for key in keys] == [f"operations_min[{n}]" for n in range(24)]


@pytest.mark.parametrize(
    ("phrases", "start"),
    [
        (["Период перегона Средняя – Запад", "Период перегона Средняя – Восток"], "Период перегона"),
        (["Подача с пути 3", "Подача с вытяжки"], "Подача"),
        (["Норма", "Расчет"], ""),
    ],
)
def test_a_common_start_splits_no_name(phrases, start):
    assert common_start(phrases) == (start, [each.removeprefix(start).strip() for each in phrases])


def test_textbook_values_are_explained_only_while_there_are_any():
    snapshot = junction()
    assert text_of(appendix(snapshot)[0]) == TEXTBOOK_NOTE
    confirmed = snapshot.changed(
        norms={key: NormValue(snapshot.data.norms[key].value, "Приказ № 1") for key in NORMS},
        norm_sets=dict.fromkeys(NORM_SETS, NormSet("Приказ № 1")),
    )
    assert appendix(confirmed)[0] == []


def test_a_single_calculation_has_the_table_of_inputs():
    [table] = tables(working(worked(junction(), "track-2")))
    rows = {row.key: cells(row) for row in table.rows}
    assert cells(table.header[0]) == ["Символ", "Величина", "Значение", "Источник"]
    assert (rows["useful_m"][2], rows["wagons"][2]) == ("1050 м", "55 ваг.")
