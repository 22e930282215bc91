from django.urls import path

from stations.views import facts, register

app_name = "stations"
urlpatterns = [
    path("register/new/", register.station_form, name="new"),
    path("register/import/", register.import_file, name="import"),
    path("register/export.<slug:kind>", register.export_file, name="export"),
    path("register/divisions/", register.divisions, name="divisions"),
    path("register/log/", register.log, name="railway-log"),
    path("lines/", register.lines, name="lines"),
    path("lines/new/", register.line_form, name="new-line"),
    path("lines/<int:pk>/", register.line, name="line"),
    path("lines/<int:pk>/edit/", register.line_form, name="edit-line"),
    path("stations/<slug:esr>/edit/", register.station_form, name="edit"),
    path("stations/<slug:esr>/facts/<slug:key>/", facts.table, name="facts"),
    path("stations/<slug:esr>/facts/<slug:key>/absent/", facts.absent, name="absent"),
    path("stations/<slug:esr>/log/", facts.log, name="log"),
]
