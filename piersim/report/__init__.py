"""Campaign figures and the HTML report."""
