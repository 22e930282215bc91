from django.apps import AppConfig


class SearchConfig(AppConfig):
    name = "techmap.search"

    def ready(self) -> None:
        from techmap.search import receivers  # noqa: F401
