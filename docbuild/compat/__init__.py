"""Compatibility data: read it into one model, and work out the cells of a table."""
