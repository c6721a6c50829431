"""Invariance, closure, quotients, the symmetry group, orbits and lattices."""
