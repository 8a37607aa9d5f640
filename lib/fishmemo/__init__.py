"""Fishery technical memoranda as build products."""
