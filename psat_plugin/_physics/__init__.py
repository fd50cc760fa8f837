"""Saturation curves and moist air, on bare arrays in kelvin and pascals."""
