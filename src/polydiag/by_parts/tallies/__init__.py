"""The arithmetic of counts: the parts' tallies in, their product's out.

Read `tally` first, for what a count has to remember.
"""
