from django.http import HttpResponse
from django.urls import path

app_name = "maps"
urlpatterns = [
    path("stations/<slug:esr>/draft/", lambda request, esr: HttpResponse(), name="editor"),
    path("stations/<slug:esr>/preview/", lambda request, esr: HttpResponse(), name="preview"),
]
