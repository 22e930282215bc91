"""Marks each test with what it needs, read from its fixtures, and says which tests share a worker."""

import pytest

#: A marker, and the fixtures that bring it, whether a test names them or its other fixtures do.
NEEDS = {
    "database": {"django_db_setup", "live_server"},
    "browser": {"browser"},
    "libreoffice": {"libreoffice"},
    "server": {"live_server", "installation"},
}


def needs_of(fixtures):
    return {need for need, sources in NEEDS.items() if not sources.isdisjoint(fixtures)}


def shares_a_fixture_with_its_module(item):
    definitions = item._fixtureinfo.name2fixturedefs.values()
    return any(overrides[-1].scope in ("module", "class") for overrides in definitions)


@pytest.hookimpl(tryfirst=True)  # before `-m` and xdist read the markers
def pytest_collection_modifyitems(items):
    for item in items:
        for need in needs_of(item.fixturenames):
            item.add_marker(need)
        if item.get_closest_marker("django_db"):
            item.add_marker("database")
        if shares_a_fixture_with_its_module(item):  # one worker builds it; all other tests are spread
            item.add_marker(pytest.mark.xdist_group(item.path.stem))


@pytest.fixture(autouse=True)
def needs_are_marked(request):
    """A fixture that is asked for while the test runs cannot be seen when the tests are chosen."""
    yield
    unmarked = needs_of(request.fixturenames) - {marker.name for marker in request.node.iter_markers()}
    assert not unmarked, f"Name the fixture among the test's arguments, or mark the test: {sorted(unmarked)}"
