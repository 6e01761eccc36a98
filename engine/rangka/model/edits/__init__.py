"""Edits that touch many records. Each is all or nothing."""
