"""The front of a document: each action's alternatives, and whether its chapters agree."""
