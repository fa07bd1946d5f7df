"""A record, its readers, the FEMA P695 sets, spectra and scaling."""
