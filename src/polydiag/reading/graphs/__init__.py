"""One module for each graph format. All end in `edges`, most by way of `declared`."""
