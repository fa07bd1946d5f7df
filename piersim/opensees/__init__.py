"""The only package that talks to OpenSees: loading, fibres, builder and solver."""
