"""Find what is compiled together, from solutions and project files. They are read, and never run."""
