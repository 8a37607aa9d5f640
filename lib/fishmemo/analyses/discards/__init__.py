"""The memorandum on discards after a quota or in a closed season."""
