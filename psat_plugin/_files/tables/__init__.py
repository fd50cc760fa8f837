"""What tables share, whatever their format: header, columns and cells."""
