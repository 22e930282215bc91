from django.apps import AppConfig


class GraphsConfig(AppConfig):
    name = "techmap.graphs"

    def ready(self) -> None:
        from techmap.graphs import consequences  # noqa: F401
