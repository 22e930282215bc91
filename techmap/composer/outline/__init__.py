"""The outline: subsections, standard wording, tables, charts and signatories, as versioned data."""
