"""Other integrations' entities: how we read and command them, and their quirks."""
