"""Train mass and length. Resistance is in kgf/t, which a grade in ‰ equals numerically."""

from __future__ import annotations

from .calculator import Group
from .errors import CalculationError
from .expression import Expression, not_negative, rounded_down, total
from .inputs import (
    POSITIVE_DISTANCE,
    SPEED,
    Bounds,
    Problems,
    Values,
    from_zero,
    number,
    one_of,
    positive,
    records,
)
from .sheet import Sheet

TRACTION = Group("Масса и длина поезда")

KGF_PER_T = "кгс/т"
MASS_NORM_STEP_T = 50
# By axles per wagon: the constant, linear and square coefficients of speed, for jointed track.
WAGON_RESISTANCE = {4: (3, 0.1, 0.0025), 6: (8, 0.1, 0.0025), 8: (6, 0.038, 0.0021)}

FORCE = number("force_kgf", "Расчетная сила тяги локомотива", "F_к", "кгс", positive(1_000_000), 50_600)
LOCOMOTIVE_MASS = number("locomotive_t", "Масса локомотива", "P", "т", positive(5000), 276)
AXLE_LOAD = number("axle_load_t", "Масса, приходящаяся на ось вагона", "q_0", "т", positive(100), 18.5)
GRADE = number("grade_permille", "Расчетный подъем", "i_р", "‰", Bounds(-200, 200), 9)


@TRACTION.calculator(
    "train.resistance",
    "Основное удельное сопротивление движению",
    "Сопротивление движению локомотива в режиме тяги и груженых вагонов на роликовых подшипниках "
    "на звеньевом пути.",
    number("speed_kmh", "Скорость движения", "v", "км/ч", SPEED, 23.4),
    AXLE_LOAD,
    number("axles", "Число осей вагона", "n_ос", "", one_of(*WAGON_RESISTANCE), 4, default=4),
)
def resistance(sheet: Sheet) -> None:
    speed, axles = sheet["speed_kmh"], int(sheet["axles"].value)
    label = "Основное удельное сопротивление движению"
    locomotive = 1.9 + 0.01 * speed + 0.0003 * speed**2
    sheet.result("locomotive", f"{label} локомотива", "w′_0", KGF_PER_T, locomotive)
    constant, linear, square = WAGON_RESISTANCE[axles]
    wagons = 0.7 + (constant + linear * speed + square * speed**2) / sheet["axle_load_t"]
    sheet.result("wagons", f"{label} {axles}-осных вагонов", "w″_0", KGF_PER_T, wagons)


def _on_grade(resistance: Expression, grade: Expression) -> Expression:
    combined = resistance + grade
    if combined.value <= 0:
        message = "На таком спуске состав движется без тяги, и сила тяги его массу не ограничивает."
        raise CalculationError({"grade_permille": message})
    return combined


def _hauled(mass: Expression) -> Expression:
    if mass.value <= 0:
        raise CalculationError({"force_kgf": "Силы тяги не хватает, чтобы вести состав на таком подъеме."})
    return mass


@TRACTION.calculator(
    "train.mass",
    "Масса состава",
    "Наибольшая масса состава, который локомотив ведет по расчетному подъему с равномерной скоростью.",
    FORCE,
    LOCOMOTIVE_MASS,
    number(
        "locomotive_resistance",
        "Основное удельное сопротивление локомотива",
        "w′_0",
        KGF_PER_T,
        positive(200),
        2.3,
    ),
    number(
        "wagon_resistance", "Основное удельное сопротивление вагонов", "w″_0", KGF_PER_T, positive(200), 1.06
    ),
    GRADE,
)
def mass(sheet: Sheet) -> None:
    grade = sheet["grade_permille"]
    spare_force = sheet["force_kgf"] - sheet["locomotive_t"] * (sheet["locomotive_resistance"] + grade)
    formula = _hauled(spare_force / _on_grade(sheet["wagon_resistance"], grade))
    exact = sheet.result("mass_t", "Расчетная масса состава", "Q", "т", formula, places=0)
    label = f"Норма массы состава (с округлением вниз до {MASS_NORM_STEP_T} т)"
    sheet.result("norm_t", label, "Q", "т", rounded_down(exact, MASS_NORM_STEP_T))


@TRACTION.calculator(
    "train.starting",
    "Проверка массы состава на трогание с места",
    "Наибольшая масса состава на роликовых подшипниках, который локомотив может взять с места.",
    number("force_kgf", "Сила тяги при трогании с места", "F_тр", "кгс", positive(1_000_000), 81_300),
    LOCOMOTIVE_MASS,
    AXLE_LOAD,
    number("grade_permille", "Подъем в месте трогания", "i_тр", "‰", Bounds(-200, 200), 2.5),
)
def starting(sheet: Sheet) -> None:
    label = "Удельное сопротивление состава при трогании с места"
    resistance = sheet.result("resistance", label, "w_тр", KGF_PER_T, 28 / (sheet["axle_load_t"] + 7))
    formula = sheet["force_kgf"] / _on_grade(resistance, sheet["grade_permille"]) - sheet["locomotive_t"]
    sheet.result(
        "mass_t", "Масса состава по условию трогания с места", "Q_тр", "т", _hauled(formula), places=0
    )


def _force_matches_speeds(step: Values) -> Problems:
    gain, force = step["to_kmh"] - step["from_kmh"], step["net_force"]
    if force == 0:
        return {"net_force": "Сила не может быть нулевой: без нее скорость не меняется."}
    if gain < 0 < force:
        return {"net_force": "Скорость снижается, поэтому сила должна быть отрицательной."}
    if force < 0 < gain:
        return {"net_force": "Скорость растет, поэтому сила должна быть положительной."}
    return {}


@TRACTION.calculator(
    "train.momentum_grade",
    "Проверка прохождения подъема за счет кинетической энергии",
    "Путь, который поезд проходит по подъему, пока его скорость меняется в заданных интервалах. "
    "Подъем преодолевается, если запас пути не отрицателен.",
    number("grade_m", "Длина проверяемого подъема", "S_пр", "м", POSITIVE_DISTANCE, 1000),
    records(
        "steps",
        "Интервалы скорости",
        number("from_kmh", "Начальная скорость", "v_н", "км/ч", from_zero(400)),
        number("to_kmh", "Конечная скорость", "v_к", "км/ч", from_zero(400)),
        number("net_force", "Удельная равнодействующая сила", "r", KGF_PER_T, Bounds(-1000, 1000)),
        size=Bounds(1, 100),
        check=_force_matches_speeds,
        example=[
            {"from_kmh": 80, "to_kmh": 70, "net_force": -9},
            {"from_kmh": 70, "to_kmh": 60, "net_force": -8},
        ],
    ),
)
def momentum_grade(sheet: Sheet) -> None:
    columns = (sheet.each("steps", field) for field in ("from_kmh", "to_kmh", "net_force"))
    stretches = [
        sheet.step(
            f"steps[{index}].distance_m",
            f"Путь в интервале скорости № {index + 1}",
            f"S_{index + 1}",
            "м",
            4.17 * (final**2 - initial**2) / force,
        )
        for index, (initial, final, force) in enumerate(zip(*columns, strict=True))
    ]
    distance = sheet.result("distance_m", "Путь, пройденный поездом", "S", "м", total(stretches))
    sheet.result("margin_m", "Запас пути", "ΔS", "м", distance - sheet["grade_m"])


@TRACTION.calculator(
    "train.length",
    "Длина поезда и вместимость пути",
    "Длина поезда с допуском на неточность установки, запас полезной длины пути "
    "и наибольшее число вагонов, которое на нем помещается.",
    number("wagons", "Число вагонов в составе", "m", "ваг.", from_zero(1000), 56),
    number("wagon_m", "Длина вагона", "l_в", "м", positive(200), 14),
    number("locomotive_m", "Длина локомотива", "l_лок", "м", from_zero(500), 34),
    number("useful_m", "Полезная длина пути", "l_пол", "м", positive(20_000), 850),
    number("allowance_m", "Допуск на неточность установки", "l_доп", "м", from_zero(500), 10, default=10),
)
def length(sheet: Sheet) -> None:
    wagon, locomotive = sheet["wagon_m"], sheet["locomotive_m"]
    useful, allowance = sheet["useful_m"], sheet["allowance_m"]
    formula = sheet["wagons"] * wagon + locomotive + allowance
    train = sheet.result("train_m", "Длина поезда с допуском на установку", "l_потр", "м", formula)
    sheet.result("margin_m", "Запас полезной длины пути", "Δl", "м", useful - train)
    room = (useful - locomotive - allowance) / wagon
    exact = sheet.step("exact_wagons", "Вместимость пути", "m_max", "ваг.", room)
    label = "Вместимость пути (с округлением вниз)"
    sheet.result("max_wagons", label, "m_max", "ваг.", rounded_down(not_negative(exact)))
