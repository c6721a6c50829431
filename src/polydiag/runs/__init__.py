"""Where a search executes: threads, shards, checkpoints, a cluster."""
