"""The blueprints, and the code that installs them."""
