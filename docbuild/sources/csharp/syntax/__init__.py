"""Read one C# file into its declarations. The result depends on the text alone, so it is cached."""
