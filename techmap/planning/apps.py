from django.apps import AppConfig


class PlanningConfig(AppConfig):
    name = "techmap.planning"

    def ready(self) -> None:
        from techmap.planning import receivers  # noqa: F401
