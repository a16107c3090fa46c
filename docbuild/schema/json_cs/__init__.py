"""JSON Compact Schema: read it by its rules, and translate it to JSON Schema for validation."""
