"""The assessment by virtual population analysis."""
