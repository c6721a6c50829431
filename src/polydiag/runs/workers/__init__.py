"""Subtrees in, reports out, from threads or a cluster. Read `dispatch` first."""
