from django.apps import AppConfig


class ForecastsConfig(AppConfig):
    name = "techmap.forecasts"

    def ready(self) -> None:
        from techmap.forecasts import consequences  # noqa: F401
