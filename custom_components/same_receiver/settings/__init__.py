"""A receiver's settings, their defaults in each country, and the codes in them."""
