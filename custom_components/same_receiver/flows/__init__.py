"""The steps of set-up and of the options. The config flow is in ../config_flow.py."""
