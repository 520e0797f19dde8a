# Wi-Fi with no secret in the file: Improv brings its password, and Home Assistant sets the encryption key.

packages:
  - !include link.yaml

api:
  encryption:

wifi:
  reboot_timeout: 0s
  # A dozing radio delays an alert.
  power_save_mode: none

logger:
  level: INFO

improv_serial:

ota:
  - platform: esphome

# Safe mode is deaf. With the usual minute, ten flickers of the mains would lead there.
safe_mode:
  boot_is_good_after: 10s

# Either sets the one system clock, so the journal has the time with no internet, or with no Home Assistant.
time:
  - platform: homeassistant
    id: wall_clock
  - platform: sntp

same_receiver:
  time_id: wall_clock
