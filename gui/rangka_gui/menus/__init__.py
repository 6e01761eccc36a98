"""The menus of the table of commands."""
