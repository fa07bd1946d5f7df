"""What a pier is: frozen, validated descriptions, and the pier file."""
