"""Settings of Django REST framework and of the OpenAPI schema."""

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "techmap.api.authentication.TokenAuthentication",
        "techmap.api.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_PARSER_CLASSES": ["techmap.api.parsing.JSONParser"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_METADATA_CLASS": None,
    "DEFAULT_SCHEMA_CLASS": "techmap.api.schema.AutoSchema",
    "EXCEPTION_HANDLER": "techmap.api.errors.handle",
    "NON_FIELD_ERRORS_KEY": "__all__",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Techmap API",
    "VERSION": "1",
    "DESCRIPTION": "Stations' facts, maps, the revision plan and calculators, with the rights of the pages.",
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "COMPONENT_SPLIT_REQUEST": True,
    "POSTPROCESSING_HOOKS": [],  # enums stay inline: many tables have a column of the same name
    "TAGS": [
        {"name": name}
        for name in (
            "register",
            "facts",
            "drafts",
            "figures",
            "approval",
            "editions",
            "plan",
            "graphs",
            "forecasts",
            "calculators",
        )
    ],
}
