"""One module per kind of case, and the runner."""
