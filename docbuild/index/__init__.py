"""Join the pages' summaries into one index of the site."""
