"""The register and its tables as files: CSV, XLSX and JSON."""
