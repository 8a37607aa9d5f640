"""The statistical catch-at-age model of ASMFC (2017), with what ASAP 3 adds to it."""
