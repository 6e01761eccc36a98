"""Read-only results: cases, combinations, story response, tables and charts."""
