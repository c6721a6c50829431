"""Entries in, exact rationals and sparse matrices out. Read `numbers` first."""
