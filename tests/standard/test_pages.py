"""The editor's pages: who may open them, and what becomes of typed text."""

from django.utils.html import escape

from techmap.standard import actions, working_copy

TRACKS = "/outline/subsections/tracks/"
PAGES = [
    "/outline/",
    TRACKS,
    f"{TRACKS}inserts/",
    f"{TRACKS}columns/tracks/",
    "/outline/parts/",
    "/outline/lists/signatories/",
    "/outline/charts/interval-crossing/",
    "/outline/preview/",
    "/outline/changes/",
    "/outline/versions/",
    "/outline/versions/2/",
]
MARKUP = "<img src=x>"


def form(**typed):
    subsection = working_copy.find(working_copy.outline(), "tracks").subsection
    return {**working_copy.texts(subsection), "version": working_copy.text_version(subsection), **typed}


def test_pages_open_for_the_service_alone_and_show_markup_as_text(service, signed_in):
    actions.save_subsection(service, "tracks", {"title": MARKUP, "text": MARKUP})
    actions.publish(service, MARKUP)
    actions.save_inserts(service, "tracks", [{"show": "table:tracks", "title": MARKUP, "intro": MARKUP}])
    allowed, other = signed_in("service"), signed_in("station")
    for path in PAGES:
        response = allowed.get(path)
        assert (response.status_code, other.get(path).status_code) == (200, 403), path
        assert MARKUP not in response.text, path
    assert other.post(f"{TRACKS}preview/", form()).status_code == 403


def test_what_does_not_exist_is_not_found(service, signed_in):
    client = signed_in("service")
    for path in ("subsections/x", "subsections/tracks/columns/staff", "lists/x", "charts/x", "versions/2"):
        assert client.get(f"/outline/{path}/").status_code == 404, path
    assert client.get("/outline/preview/?station=1").status_code == 404


def test_a_stale_form_comes_back_with_both_texts_and_can_then_be_saved(service, signed_in):
    client, mine = signed_in("service"), form(text="Мой вариант.")
    actions.save_subsection(service, "tracks", {"text": "Чужая правка."})

    response = client.post(TRACKS, mine)
    assert response.status_code == 412
    assert "Мой вариант.</textarea>" in response.text and "<del>Чужая правка.</del>" in response.text
    assert form()["text"] == "Чужая правка."

    client.post(TRACKS, response.context["form"].data)
    assert form()["text"] == "Мой вариант."


def test_refused_forms_keep_what_was_typed(service, signed_in):
    client = signed_in("service")
    for path, typed, kept, status in [
        (TRACKS, form(text=f"{MARKUP} {{станцыя}}"), escape(f"{MARKUP} {{станцыя}}"), 400),
        ("/outline/subsections/added-gone/", {"text": "Долгий труд."}, "Долгий труд.", 409),
        ("/outline/", {"title": "Обогрев стрелок", "place": "gone"}, "Обогрев стрелок", 400),
        ("/outline/changes/", {"note": "Приказ № 7", "version": "old"}, "Приказ № 7", 409),
    ]:
        response = client.post(path, typed)
        assert (response.status_code, kept in response.text) == (status, True), path


def test_typed_text_is_previewed_on_the_chosen_station_without_being_saved(service, signed_in):
    client = signed_in("service")
    reply = client.post(f"{TRACKS}preview/", form(text="Код {код}.", station="141302")).json()
    assert "141302" in reply["html"]
    assert working_copy.outline().number == 1
    assert client.get("/outline/preview/").context["chosen"].esr == "141302"
    assert client.get("/outline/preview/?station=").context["chosen"] is None
