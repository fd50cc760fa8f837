"""The public functions, the xarray accessors and the pint context."""
