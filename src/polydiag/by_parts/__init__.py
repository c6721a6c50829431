"""Count, draw and list a network's subspaces by independent parts. See docs/parts.md.

A network goes in at `roots`, and comes out as a product of parts (`part`: read it first). Each part
is a sum of smaller products (`branching`), so `counting` can add and multiply its way up, and
`sampling` can walk back down.
"""
