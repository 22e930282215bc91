"""A release's default outline meets a site's own."""

from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec import structs

from techmap.composer.outline.merging import Merge
from techmap.composer.outline.structure import Content, Insert, NormativeDocument, Part, Subsection


def outline(*parts):
    """``outline("abc", "de")``: two parts, and a subsection for each letter."""
    built = (
        Part(f"p{index}", "part", "Раздел", tuple(Subsection(key, key, text="исходный") for key in keys))
        for index, keys in enumerate(parts)
    )
    return Content(tuple(built), (), (), (), (), ())


def layout(content):
    return tuple("".join(s.key for s in part.subsections if not s.retired) for part in content.parts)


def upgraded(known, site, release):
    """The site after ``migrate``, and the subjects that it is then asked about."""
    merge = Merge(known, release)
    site = merge.take(site, merge.untouched(site))
    return site, {piece.subject for piece in Merge(merge.known_after(site), release).lacking(site)}


KNOWN = outline("abc", "de", "fg")


def test_the_two_sides_may_change_different_aspects_of_one_subsection():
    site = KNOWN.with_subsection("a", text="службы")
    release = KNOWN.with_subsection("a", title="Новое", inserts=(Insert("scheme"),))

    result, asked = upgraded(KNOWN, site, release)

    assert result.subsections()["a"] == Subsection("a", "Новое", text="службы", inserts=(Insert("scheme"),))
    assert not asked


def test_wording_and_its_condition_go_together():
    site = KNOWN.with_subsection("a", text="службы")
    assert upgraded(KNOWN, site, KNOWN.with_subsection("a", applies="платформы")) == (site, {"subsection:a"})


def test_the_same_change_on_both_sides_is_no_question():
    both = KNOWN.with_subsection("a", text="общий")
    assert upgraded(KNOWN, both, both) == (both, set())


def test_a_list_that_the_service_changed_waits():
    site, release = (
        structs.replace(KNOWN, documents=(NormativeDocument(title),)) for title in ("ПТЭ", "ИДП")
    )
    assert upgraded(KNOWN, site, release) == (site, {"list:documents"})
    assert upgraded(KNOWN, KNOWN, release) == (release, set())


def test_a_new_subsection_follows_the_nearest_one_that_stayed_in_its_part():
    result, asked = upgraded(KNOWN, outline("asc", "dbe", "fg"), outline("abxc", "de", "yfg"))
    assert (layout(result), asked) == (("axsc", "dbe", "yfg"), set())


def test_orders_merge_part_by_part_and_the_services_own_subsection_keeps_its_neighbour():
    result, asked = upgraded(KNOWN, outline("absc", "de", "gf"), outline("bca", "de", "fg"))
    assert (layout(result), asked) == (("bsca", "de", "gf"), set())


def test_two_orders_of_one_part_wait_with_the_part_that_a_subsection_went_to():
    site = outline("cab", "de", "fg")
    assert upgraded(KNOWN, site, outline("bc", "dea", "fg")) == (site, {"order:p0+p1"})


def test_a_dropped_subsection_is_retired_unless_the_service_wrote_in_it():
    site = KNOWN.with_subsection("d", text="службы")

    result, asked = upgraded(KNOWN, site, outline("ac", "e", "fg"))

    assert layout(result) == ("ac", "de", "fg")
    assert result.subsections()["b"].retired
    assert asked == {"subsection:d"}


@st.composite
def edited(draw, content, new_keys):
    for _ in range(draw(st.integers(0, 6))):
        key = draw(st.sampled_from(sorted(content.subsections())))
        place = draw(st.sampled_from([*(each for each in content.subsections() if each != key), "p0", "p2"]))
        step = draw(st.sampled_from(["text", "title", "move", "add", "retire"]))
        if step == "move":
            content = content.without(key).with_placed(content.subsections()[key], place)
        elif step == "add" and (free := sorted(set(new_keys) - set(content.subsections()))):
            content = content.with_placed(Subsection(free[0], "Новый"), place)
        elif step == "retire":
            content = content.with_subsection(key, retired=True)
        elif step != "add":
            content = content.with_subsection(key, **{step: f"{new_keys}{draw(st.integers(0, 1))}"})
    return content


@settings(derandomize=True)
@given(st.data())
def test_a_site_that_changed_nothing_equals_a_new_one_release_after_release(data):
    known = site = KNOWN
    for new_keys in ("uv", "xy"):
        release = data.draw(edited(site, new_keys))
        merge = Merge(known, release)
        site = merge.take(site, merge.untouched(site))
        known = merge.known_after(site)
        assert site == known == release


@settings(derandomize=True)
@given(edited(KNOWN, "st"), edited(KNOWN, "xy"), st.booleans())
def test_no_edit_of_the_service_is_lost_and_every_question_can_be_closed(site, release, takes):
    merge = Merge(KNOWN, release)
    result = merge.take(site, merge.untouched(site))

    assert sorted(s.key for p in result.parts for s in p.subsections) == sorted(
        site.subsections() | release.subsections()
    )
    for key, own in site.subsections().items():
        for name in ("text", "title", "retired"):
            if getattr(own, name) != getattr(KNOWN.subsections().get(key), name, None):
                assert getattr(result.subsections()[key], name) == getattr(own, name)

    merge = Merge(merge.known_after(result), release)
    assert merge.take(result, merge.untouched(result)) == result  # a second migrate changes nothing
    asked = merge.lacking(result)
    if takes:
        assert not merge.lacking(merge.take(result, asked))
    else:
        assert not Merge(merge.take(merge.known, asked), release).lacking(result)
