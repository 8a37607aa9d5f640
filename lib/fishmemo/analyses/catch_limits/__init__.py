"""From catch advice to each sector's annual catch limit and target."""
