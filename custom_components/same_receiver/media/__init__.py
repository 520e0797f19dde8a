"""What speakers play: our sounds, and speech."""
