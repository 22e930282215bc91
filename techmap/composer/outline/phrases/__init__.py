"""The placeholders of standard wording, by subject. Names of stations and clients are never declined."""
