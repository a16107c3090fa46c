"""Bytes to text; YAML and JSON to values, with positions on demand."""
