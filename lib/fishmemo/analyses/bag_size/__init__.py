"""Bag and size limits against spawning potential: the steps of `bag_size_limits.ipynb`."""
