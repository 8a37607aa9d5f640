"""The memoranda that fit and summarise a statistical catch-at-age model."""
