"""Projections of a stock, and the catch advice that follows from them."""
