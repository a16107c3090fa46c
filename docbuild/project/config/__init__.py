"""Read and check `docfx.json`."""
