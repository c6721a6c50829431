"""A job in; its subspaces, orbits or count out, from whichever method is first to have them.

Read `methods` first, which lets the methods race. Each has a file: `native` or `solver` for the
whole network, `by_quotients` and `parts`. `counting`, `streams`, `listing` and `sampling` put the
answers together, and `resumable` keeps them in a checkpoint.
"""
