"""Season lengths and closure dates, from past landings per open day."""
