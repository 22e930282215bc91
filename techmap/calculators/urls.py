from django.urls import path

from techmap.calculators import views

app_name = "calculators"

urlpatterns = [
    path("", views.index, name="index"),
    path("<str:name>/", views.calculator_page, name="calculator"),
]
