"""The arithmetic of counts: the parts' tallies in, their product's out.

Read `weights` first for how dimensions are kept, and then `tally`. `products` multiplies tallies
by a formula from `powers`, or as `polynomials` in a `circuit`.
"""
