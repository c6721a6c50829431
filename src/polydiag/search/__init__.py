"""The native search."""
