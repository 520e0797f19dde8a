"""Sources for which Home Assistant applies the rules: audio, SDR, other decoders."""
