"""Turn documentation comments into Markdown."""
