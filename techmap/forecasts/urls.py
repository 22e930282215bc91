from django.urls import path

from techmap.forecasts import views

app_name = "forecasts"
_FORECAST = "forecasts/<int:pk>"
urlpatterns = [
    path("forecasts/", views.index, name="index"),
    path("lines/<int:pk>/forecasts/", views.line, name="line"),
    path(f"{_FORECAST}/", views.forecast, name="forecast"),
    path(f"{_FORECAST}/settings/", views.settings, name="settings"),
    path(f"{_FORECAST}/tables/<slug:key>/", views.table, name="table"),
    path(f"{_FORECAST}/archive/", views.archive, name="archive"),
    path(f"{_FORECAST}/build/", views.build, name="build"),
    path(f"{_FORECAST}/correct/", views.correct, name="correct"),
    path(f"{_FORECAST}/undo/", views.undo, name="undo"),
]
