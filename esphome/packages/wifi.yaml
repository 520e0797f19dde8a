# Wi-Fi with no secret in the file. The owner enters the Wi-Fi password over USB (Improv), and Home Assistant sets
# the encryption key.

substitutions:
  # DEBUG also logs each burst, as the chip decoded it.
  log_level: INFO

packages:
  - !include link.yaml

api:
  encryption:

wifi:
  reboot_timeout: 0s
  # Wi-Fi power saving would delay an alert on its way to Home Assistant.
  power_save_mode: none
  # So would a scan for a better access point, which takes the radio off its channel.
  post_connect_roaming: false

logger:
  level: ${log_level}

improv_serial:

ota:
  - platform: esphome

# In safe mode the receiver does not run. ESPHome enters it after ten short boots in a row, and by default any boot
# under a minute is short, so flickering power could cause it.
safe_mode:
  boot_is_good_after: 10s

# Both sources set the same system clock, so the journal has the time if either Home Assistant or the internet is up.
time:
  - platform: homeassistant
    id: wall_clock
  - platform: sntp

same_receiver:
  time_id: wall_clock
