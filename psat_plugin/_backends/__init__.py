"""The formulations, and their discovery through pluggy."""
