"""From a function's arguments to its result."""
