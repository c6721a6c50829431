"""A lattice or a colored network in, a picture file out. Read `picture` first."""
