from django.http import HttpResponse
from django.urls import path

urlpatterns = [
    path("", lambda request: HttpResponse(), name="home"),
    path("stations/", lambda request: HttpResponse(), name="station-list"),
    path("stations/<slug:esr>/", lambda request, esr: HttpResponse(), name="station"),
]
