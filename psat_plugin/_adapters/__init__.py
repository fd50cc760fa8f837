"""Between what users hold and bare arrays: units, containers and CF metadata."""
