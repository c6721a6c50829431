"""The arithmetic: what a part's count has to remember, and how counts multiply.

Read `tally` first.
"""
