"""The memoranda that fit and summarize a statistical catch-at-age model."""
