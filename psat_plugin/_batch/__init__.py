"""The work that the command does on a file: finding its inputs, calculating, and writing."""
