"""A copy of the source that has grown by the recipes of docs/changing/recipes.md."""

import shutil
from pathlib import Path

ROOT = Path(__file__).parents[2]

#: In each file, the new code goes in before the first place where the marker stands.
INSERTIONS = [
    (
        "stations/schema/equipment.py",
        '        Column("catenary",',
        """
        decimal("grade", "Уклон", "‰", "0", "40"),
        choice("ballast", "Балласт", {"stone": "щебень", "sand": "песок"}, required=True, default="stone"),
        """,
    ),
    ("stations/schema/equipment.py", '    of_row="пути {}",', '    optional=("grade",),\n'),
    (
        "stations/schema/equipment.py",
        '        Column("contract_until",',
        '        whole("radius_m", "Наименьший радиус", "м", 1, 600),\n',
    ),
    (
        "stations/schema/services.py",
        "CLEARING = ",
        """
HEATERS = TableSchema(
    "heaters",
    "Обогрев стрелок",
    (title("name", "Горловина"), whole("count", "Стрелок с обогревом", "", 1, 99)),
    may_be_absent=True,
)
LIGHTING = TableSchema("lighting", "Освещение", (whole("masts", "Мачт", "", 0, 99),), single=True)
""",
    ),
    ("stations/schema/facts.py", "services.WINTER_MEASURES, ", "services.HEATERS, services.LIGHTING, "),
    (
        "stations/models/facts.py",
        "@follows(equipment.TRACKS)",
        "@follows(services.HEATERS)\nclass Heater(Fact): ...\n\n\n"
        "@follows(services.LIGHTING)\nclass Lighting(Fact): ...\n\n\n",
    ),
    (
        "techmap/composer/norms.py",
        '    "snow_fill":',
        '    "heater_min": _minutes("Подход к горловине", "4"),\n',
    ),
    (
        "techmap/composer/catalogue.py",
        "CALCULATIONS = (",
        """
from techmap.composer.calculations.worksheet import constant, once
from techmap.composer.composing.cells import accepted, row


@once
def rounds(sheet):
    return [
        sheet.run(
            f"round-{each['id']}",
            f"Обход: {each['name']}",
            "shunting.half_trip",
            "exact_min",
            row=each,
            wagons=sheet.snapshot.number("heaters", "count", each),
            a_min=sheet.norm("heater_min"),
            b_min=constant(2, "на стрелку"),
        )
        for each in sheet.snapshot.rows("heaters")
    ]


def rounds_table(context):
    rows = [row(each.row["id"], each.row["name"], accepted(each)) for each in rounds(context.sheet)]
    return [context.table("Время обхода", ["Горловина", "Минут"], rows)] if rows else []


""",
    ),
    (
        "techmap/composer/catalogue.py",
        '    MapCalculation(\n        "snow",',
        '    MapCalculation("rounds", "Обходы", rounds, (InsertKind("rounds", "Обходы", rounds_table),)),\n',
    ),
    (
        "techmap/composer/outline/default/06-winter.yaml",
        "      - show: table:winter-measures",
        "      - show: table:heaters\n      - show: rounds\n",
    ),
]


def make(folder):
    for name in ("stations", "techmap", "templates"):
        shutil.copytree(ROOT / name, folder / name)
    for name, marker, code in INSERTIONS:
        source = (folder / name).read_text("utf-8")
        assert marker in source, f"{name} no longer has {marker!r}"
        (folder / name).write_text(source.replace(marker, code + marker, 1), "utf-8")
