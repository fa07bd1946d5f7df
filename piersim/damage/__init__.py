"""Limit states, the damage index and fragility."""
