"""The bag increase memorandum."""
