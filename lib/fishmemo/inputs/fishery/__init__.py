"""Readers for fishery data, each built on the one table reader."""
