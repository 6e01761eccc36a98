"""The plan, elevation and 3D views."""
