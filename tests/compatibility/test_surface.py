"""What earlier releases offered is still there. If a change of the code breaks these, mend the code."""

from importlib.metadata import version

import pytest

from stations.models import Direction, Station
from stations.tables.base import Table
from stations.tables.columns import Column
from tests.compatibility import surface

RELEASES = sorted(surface.RELEASES.glob("*.txt"))


def test_this_release_has_pinned_its_surface():
    assert version("techmap") in [path.stem for path in RELEASES]


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.stem)
def test_all_that_a_release_offered_is_listed_where_it_was_and_takes_the_same_calls(release):
    today = surface.surface(surface.public_names())
    problems = {
        key: surface.breaks(signature, today[key]) if key in today else "it is gone, or not in __all__"
        for key, signature in surface.read(release).items()
    }
    assert {key: problem for key, problem in problems.items() if problem} == {}


@pytest.mark.parametrize(
    ("new", "problem"),
    [
        ("(a, b=1, d=None, *, c='', e=0, **more)", ""),
        ("(a=0, b=1, c='')", ""),
        ("(a, *, c='')", "b is gone"),
        ("(a, d=None, b=1, *, c='')", "b has moved"),
        ("(a, *, b=1, c='')", "b is passed in another way"),
        ("(a, b=2, *, c='')", "b has another default"),
        ("(a, b, *, c='')", "b has another default"),
        ("(a, b=1, *, c='', d)", "d is new and required"),
        ("", "it takes no arguments any more"),
    ],
)
def test_a_signature_may_only_grow(new, problem):
    assert surface.breaks("(a, b=1, *, c='')", new) == problem


def test_a_table_is_declared_as_in_the_first_release():
    table = Table("posts", "Посты", None, (Column("name", "Название"),), "Подсказка", "", "поста {}", True)
    assert (table.hint, table.owner_field, table.of_row, table.single) == ("Подсказка", "", "поста {}", True)
    assert table.revise([], [{"name": " Пост 1 "}], None) == [{"id": 1, "name": "Пост 1"}]


def test_the_models_choices_keep_their_values_and_labels():
    assert (Station.Kind.LOOP, Station.Kind.LOOP.label) == ("loop", "разъезд")
    assert (Station.Grade.TOP, Station.Grade.THIRD, Direction.ODD) == ("top", "3", "odd")
