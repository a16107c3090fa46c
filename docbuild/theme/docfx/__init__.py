"""Keep the look of a site whose template folder was written for one of DocFX's own themes."""
