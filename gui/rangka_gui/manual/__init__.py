"""The manual, read offline inside the program."""
