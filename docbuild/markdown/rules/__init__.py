"""The constructs that are always on, one a file. Each has `install(md)`."""
