"""Arrays, Series and DataArrays: taking inputs apart, and wrapping results."""
