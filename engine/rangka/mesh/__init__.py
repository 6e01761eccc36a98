"""A model compiled to arrays: merged joints, split members, loads, masses and constraints."""
