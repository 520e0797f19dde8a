"""One module for each kind of device that a response drives."""
