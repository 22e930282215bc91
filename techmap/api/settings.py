"""Settings of Django REST framework and of the OpenAPI schema."""

REST_FRAMEWORK: dict = {}
SPECTACULAR_SETTINGS: dict = {}
