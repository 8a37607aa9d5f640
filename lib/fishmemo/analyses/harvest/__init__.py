"""Cuts in recreational landings: the steps of `harvest_reduction.ipynb`."""
