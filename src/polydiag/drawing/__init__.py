"""Pictures of lattices and networks."""
