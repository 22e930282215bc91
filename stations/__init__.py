"""The register: divisions, lines, stations, their facts, and who may touch which."""
