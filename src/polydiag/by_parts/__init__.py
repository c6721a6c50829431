"""Decompose a network's subspaces into products, sums and leaves, and answer from that graph.

The method is component decomposition with caching, as in #SAT. `roots` makes a network and a query
into a product of parts (read `part` first). `rules` makes each part a sum of smaller products or a
recurrence (`formulas`), or leaves it to the back end (`leaves`). `counting`, `listing` and
`sampling` then go through the graph, which is built as they go. docs/parts.md has the mathematics.
"""
