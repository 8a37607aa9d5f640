"""What only earlier releases' notebooks need. Nothing else in the library imports it.

Each numbered folder holds a release's notebooks. `old_names.py` lists the names that they use and
that have since moved, and `aliases.py` makes each of those work at its old path.
"""
