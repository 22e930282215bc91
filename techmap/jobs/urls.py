from django.urls import path

from techmap.jobs import views

app_name = "jobs"
urlpatterns = [
    path("exports/", views.exports, name="exports"),
    path("exports/<uuid:pk>/file/", views.export_file, name="export-file"),
    path("exports/<uuid:pk>/delete/", views.delete_export, name="delete-export"),
]
