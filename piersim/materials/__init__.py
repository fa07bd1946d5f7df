"""Steel, buckling, concrete and slip laws as parameter objects."""
