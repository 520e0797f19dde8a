"""Sources for a board that applies the rules itself and speaks the line protocol."""
