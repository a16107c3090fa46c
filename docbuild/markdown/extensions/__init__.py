"""The constructs that `markdigExtensions` turns on, one a file. Each has `install(md)`."""
