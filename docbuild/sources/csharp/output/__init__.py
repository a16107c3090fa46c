"""Write the API files that `docfx metadata` would."""
