"""Files and Python objects in, exact networks out; coloring vectors as text."""

# Each format's module, imported only when it is met. It has `read(source, request)`, which yields
# an `Item` for each network in the file.
FORMATS = {
    "dense": "text_table",
    "edges": "text_table",
    "triplets": "text_table",
    "mtx": "matrix_market",
    "graph6": "graph6",
    "graphml": "graphml",
    "gml": "gml",
    "pajek": "pajek",
    "npy": "numpy_files",
    "npz": "numpy_files",
    "mat": "matlab",
    "xlsx": "excel",
}
