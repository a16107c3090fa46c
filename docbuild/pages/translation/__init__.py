"""Put a translated source together with its original."""
