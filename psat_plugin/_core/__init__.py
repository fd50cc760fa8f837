"""What every layer shares: errors, temperature scales and the formulation record."""
