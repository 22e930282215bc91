from django.urls import path

from techmap.graphs import views

app_name = "graphs"
_GRAPH = "lines/<int:pk>/graph"
urlpatterns = [
    path(f"{_GRAPH}/", views.graph, name="graph"),
    path(f"{_GRAPH}.<slug:kind>", views.file, name="file"),
    path(f"{_GRAPH}/draft/", views.draft, name="draft"),
    path(f"{_GRAPH}/draft.<slug:kind>", views.file, {"draft": True}, name="draft-file"),
    path(f"{_GRAPH}/tables/<slug:key>/", views.table, name="table"),
    path(f"{_GRAPH}/import/", views.import_timetable, name="import"),
    path(f"{_GRAPH}/build/", views.build, name="build"),
    path(f"{_GRAPH}/publish/", views.publish, name="publish"),
    path(f"{_GRAPH}/withdraw/", views.withdraw, name="withdraw"),
]
