"""What each static host needs: rule files, headers and limits."""
