"""Materials, member shapes and floor sections."""
