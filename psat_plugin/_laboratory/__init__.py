"""A laboratory's own measurements: compared, fitted, and given an uncertainty."""
