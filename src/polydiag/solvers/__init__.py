"""The back ends, each imported only when it is chosen."""
