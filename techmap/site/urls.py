from django.urls import path

from techmap.site.views import guide, health, home, stations

urlpatterns = [
    path("", home.home, name="home"),
    path("stations/", stations.station_list, name="station-list"),
    path("stations/<slug:esr>/", stations.station, name="station"),
    path("guide/", guide.guide, name="guide"),
    path("healthz", health.healthz, name="healthz"),
    path("status/", health.status, name="status"),
]
