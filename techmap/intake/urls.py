from django.urls import path

from techmap.intake import similar, views

app_name = "intake"
urlpatterns = [
    path("stations/<slug:esr>/draft/import/", views.word, name="word"),
    path("stations/<slug:esr>/draft/tray/", views.tray, name="tray"),
    path("stations/<slug:esr>/draft/tray/<int:pk>/", views.settle, name="settle"),
    path("stations/<slug:esr>/draft/similar/", similar.page, name="similar"),
]
