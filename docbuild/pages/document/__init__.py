"""Load a YamlMime document by its schema."""
