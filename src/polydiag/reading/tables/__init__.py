"""Text and sheets in, as `rows`; a matrix out. Read `layout` first: it says what a table means."""
