"""Provisions as plain functions of numbers, one module per standard."""
