"""Commercial trip limits, replayed on a logbook."""
