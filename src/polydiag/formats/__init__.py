"""Files and Python objects in, exact networks out; coloring vectors as text."""

FORMATS = {"dense": "dense"}
