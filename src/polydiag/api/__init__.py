"""The public functions, which the package re-exports."""
