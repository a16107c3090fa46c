"""Make the files that describe the whole site, such as xref maps and the search index."""
