"""Fishery technical memoranda as build products."""

from fishmemo.released import aliases

aliases.install()
