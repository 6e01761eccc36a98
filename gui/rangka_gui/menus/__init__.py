"""Parts of the table of commands."""
