SECRET_KEY = "temporary"
INSTALLED_APPS: list[str] = []
