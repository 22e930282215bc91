from django.urls import path

from techmap.search import views

app_name = "search"
urlpatterns = [path("", views.search, name="results")]
