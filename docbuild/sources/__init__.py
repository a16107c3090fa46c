"""Documents that are made from source code. Each package here is a built-in plugin."""
