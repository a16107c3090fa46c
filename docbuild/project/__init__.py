"""The config, globs, metadata, and which files exist and may be read."""
