"""A constraint model that names no solver."""
