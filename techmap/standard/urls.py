from django.urls import path

from techmap.standard.views import publishing, sheets, subsections, updates

app_name = "standard"
urlpatterns = [
    path("", subsections.index, name="index"),
    path("subsections/<slug:key>/", subsections.subsection, name="subsection"),
    path("subsections/<slug:key>/preview/", subsections.try_out, name="try-out"),
    path("subsections/<slug:key>/move/", subsections.move, name="move"),
    path("subsections/<slug:key>/retire/", subsections.retire, name="retire"),
    path("subsections/<slug:key>/bring-back/", subsections.bring_back, name="bring-back"),
    path("subsections/<slug:key>/revert/", subsections.revert, name="revert"),
    path("subsections/<slug:key>/inserts/", sheets.inserts, name="inserts"),
    path("subsections/<slug:key>/columns/<slug:table>/", sheets.columns, name="columns"),
    path("parts/", sheets.parts, name="parts"),
    path("lists/<slug:name>/", sheets.listed, name="list"),
    path("charts/<slug:key>/", sheets.chart, name="chart"),
    path("preview/", publishing.preview, name="preview"),
    path("changes/", publishing.review, name="changes"),
    path("discard/", publishing.discard, name="discard"),
    path("updates/", updates.index, name="updates"),
    path("updates/decide/", updates.decide, name="decide"),
    path("versions/", publishing.history, name="history"),
    path("versions/<int:number>/", publishing.version, name="version"),
]
