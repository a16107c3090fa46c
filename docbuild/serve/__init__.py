"""Show a site in a browser."""
