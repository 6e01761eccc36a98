"""The Rangka window."""
