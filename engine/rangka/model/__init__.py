"""What the engineer draws and defines, and the edits on it."""
