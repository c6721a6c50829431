"""A job in; its subspaces, orbits or count out, by whichever method suits it.

Read `strategy` first, which chooses, and `methods` for what each is asked. `listing`, `counting`
and `sampling` put the answers together. `native` runs the kernel on `workers`, in shards or under
a checkpoint.
"""
