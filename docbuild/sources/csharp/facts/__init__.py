"""Facts about types that are not in the source. README.md says where they come from."""
