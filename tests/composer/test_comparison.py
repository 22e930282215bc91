import pytest

from techmap.composer.comparison import compare
from techmap.composer.composing.plain_text import Digest, PrintedSection, PrintedTable


def compared(before, after):
    """Each is a header and one row, with cells between spaces. Gives the table's marked words by row."""

    def digest(header, row):
        table = PrintedTable("tracks", "Пути", header.split(), [("1", row.split())])
        return Digest([PrintedSection("tracks", "Пути", "1.3 Пути", tables=[table])])

    [table] = compare(digest(*before), digest(*after))[0].tables
    signs = {"added": "+", "removed": "-", "same": ""}
    return [
        " ".join("".join(signs[mark] + words for mark, words in cell) for cell in row)
        for row in (table.header, *table.rows)
    ]


@pytest.mark.parametrize(
    ("after", "expected"),
    [
        (("Путь Балласт Сеть", "3 щебень нет"), ["Путь +Балласт Сеть", "3 +щебень нет"]),
        (("Сеть", "да"), ["-Путь Сеть", "-3 -нет+да"]),
        (("Путь Электрификация", "3 нет"), ["Путь -Сеть+Электрификация"]),
    ],
)
def test_cells_are_compared_under_their_own_headings(after, expected):
    assert compared(("Путь Сеть", "3 нет"), after) == expected
