"""The REST API under ``/api/v1/``. Its views call the same actions as the pages."""
