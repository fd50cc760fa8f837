"""What each input and result is: one record for each quantity."""
