"""Coloring vectors and matrices in, lines of text out. Read `vectors` first."""
