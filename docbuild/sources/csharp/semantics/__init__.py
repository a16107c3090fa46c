"""Work out what the names in declarations mean, as a compiler would."""
