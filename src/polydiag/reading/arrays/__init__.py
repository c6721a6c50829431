"""One module for each array format. NumPy's and SciPy's arrays end in `conversion`."""
