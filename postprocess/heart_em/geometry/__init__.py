"""Meshes as they are drawn."""
