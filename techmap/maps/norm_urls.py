"""The pages beside the railway's norms."""

from django.urls import path

from techmap.maps.views import norms

app_name = "norms"
urlpatterns = [
    path("found/<str:words>/", norms.listed, name="found"),
    path("half-trips/", norms.half_trips, name="half-trips"),
    path("half-trips/source/", norms.half_trips_source, name="half-trips-source"),
    path("confirmation/", norms.confirmation, name="confirmation"),
]
