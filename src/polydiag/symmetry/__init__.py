"""A network's automorphisms: a network and colorings in; canonical forms and orbits out.

Read `group` first.
"""
