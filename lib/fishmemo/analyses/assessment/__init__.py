"""Summaries of what another assessment program wrote."""
