"""The finding, its codes and its output formats."""
