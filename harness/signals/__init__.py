"""Makes what a receiver is given: air scripts, audio, and an SDR stick's samples."""
