"""All the Python that knows the built-in theme's markup."""
