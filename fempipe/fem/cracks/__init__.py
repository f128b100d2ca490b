"""Cracks in the roots of teeth: their meshes, their compliance and their stress intensity."""
