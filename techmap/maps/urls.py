from django.urls import URLPattern, URLResolver, include, path

from techmap.maps.views import approval, calculations, documents, editions, editor, findings

app_name = "maps"

_section = [
    path("", editor.section, name="section"),
    path("presence/", editor.presence, name="presence"),
    path("reset/", editor.reset, name="reset"),
    path("keep/", editor.keep, name="keep"),
    path("rename/", editor.rename, name="rename"),
    path("remove/", editor.remove, name="remove"),
    path("comments/", approval.comment, name="comment"),
    path("inserts/<slug:anchor>/hide/", findings.hide, name="hide"),
    path("inserts/<slug:anchor>/show/", findings.show, name="show"),
]
_edition = [
    path("", editions.edition, name="edition"),
    path("map.<slug:kind>", editions.edition_file, name="edition-file"),
    path("acknowledge/", editions.acknowledge, name="acknowledge"),
    path("acknowledgements.<slug:kind>", editions.acknowledgements_file, name="acknowledgements-file"),
    path("restore/<slug:key>/", editions.restore, name="restore"),
]
_station: list[URLPattern | URLResolver] = [
    path("draft/", editor.editor, name="editor"),
    path("draft/sections/", editor.add, name="add"),
    path("draft/sections/<slug:key>/", include(_section)),
    path("draft/findings/", findings.findings, name="findings"),
    path("draft/pictures/", editor.upload_picture, name="pictures"),
    path("draft/clean/", editor.clean, name="clean"),
    path("draft/preview/", documents.preview, name="preview"),
    path("draft/map.<slug:kind>", documents.draft_file, name="draft-file"),
    path("comments/<int:pk>/resolve/", approval.resolve, name="resolve"),
    path("submissions/", approval.submit, name="submit"),
    path("submissions/<int:pk>/", approval.submission, name="submission"),
    path("editions/", editions.editions, name="editions"),
    path("editions/compare/", editions.comparison, name="comparison"),
    path("editions/sample/", editions.sample, name="sample"),
    path("editions/paper/", editions.register_paper, name="register-paper"),
    path("editions/<int:number>/", include(_edition)),
    path("calculations/", calculations.calculations, name="calculations"),
    path("calculations/<slug:key>/", calculations.calculation, name="calculation"),
    path("norms/", calculations.overrides, name="overrides"),
    path("adopted/", calculations.adopted, name="adopted"),
    path("charts/<slug:key>/", calculations.chart, name="chart"),
    path("charts/<slug:key>/reset/", calculations.reset_chart, name="reset-chart"),
]
urlpatterns = [
    path("stations/<slug:esr>/", include(_station)),
    path("pictures/<slug:sha256>/", documents.picture, name="picture"),
    path("norms/", calculations.norms, name="norms"),
]
