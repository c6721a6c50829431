"""The order on subspaces and on their orbits: a sorted list in, a Hasse diagram out.

Read `containment` first.
"""
