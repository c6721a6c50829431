"""One subspace at a time: a network and a coloring in; a verdict, a closure or a quotient out.

Read `invariance` first.
"""
