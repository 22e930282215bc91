from django.urls import include, path

from techmap.maps.views import documents, editor, figures

app_name = "maps"

_section = [
    path("", editor.section, name="section"),
    path("presence/", editor.presence, name="presence"),
    path("reset/", editor.reset, name="reset"),
    path("keep/", editor.keep, name="keep"),
    path("rename/", editor.rename, name="rename"),
    path("remove/", editor.remove, name="remove"),
]
_station = [
    path("draft/", editor.editor, name="editor"),
    path("draft/sections/", editor.add, name="add"),
    path("draft/sections/<slug:key>/", include(_section)),
    path("draft/pictures/", editor.upload_picture, name="pictures"),
    path("draft/preview/", documents.preview, name="preview"),
    path("draft/map.<slug:kind>", documents.draft_file, name="draft-file"),
    path("calculations/", figures.calculations, name="calculations"),
    path("calculations/<slug:key>/", figures.calculation, name="calculation"),
    path("norms/", figures.overrides, name="overrides"),
    path("adopted/", figures.adopted, name="adopted"),
    path("charts/<slug:key>/", figures.chart, name="chart"),
    path("charts/<slug:key>/reset/", figures.reset_chart, name="reset-chart"),
]
urlpatterns = [
    path("stations/<slug:esr>/", include(_station)),
    path("pictures/<slug:sha256>/", documents.picture, name="picture"),
    path("norms/", figures.norms, name="norms"),
]
