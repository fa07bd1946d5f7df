"""The interaction domain, screening checks and a pier's life."""
