"""MARC 21: its file formats, and what serials management takes from a record."""
