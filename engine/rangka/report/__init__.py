"""Charts drawn and results summarised, for the window and the command line alike."""
