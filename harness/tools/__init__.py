"""The programs behind the scripts that make the project's generated files."""
