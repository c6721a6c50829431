"""A graph file in, its matrix out; one module for each format.

Read `gml` first. It hands nodes and edges to `declared`, which makes the matrix through `edges`.
"""
