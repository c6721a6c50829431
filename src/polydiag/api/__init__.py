"""The public functions: a user's arguments in, checked and passed on; plain results out.

Read `search` first, and `inputs` for what every function takes as a matrix.
"""
