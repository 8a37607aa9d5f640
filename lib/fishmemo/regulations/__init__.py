"""Fishing regulations: how they are written, what they come to on each trip, and their wording.

A *rule* is a mapping such as `{"states": ["NC"], "bag_limit": 3}`, and a *regulation* is a list of
rules. `limits.py` has the table of what a rule can set, from which the other modules work.
"""
