# AC power and battery sensing, through the dividers of docs/hardware.md.

binary_sensor:
  - platform: gpio
    id: mains
    pin: GPIO35
    filters:
      - settle: 1s

sensor:
  - platform: adc
    id: battery
    pin: GPIO34
    attenuation: 12db
    samples: 8
    update_interval: 30s
    filters:
      # Undoes the voltage divider: (100 kΩ + 15 kΩ) / 15 kΩ.
      - multiply: 7.667

same_receiver:
  mains: mains
  battery: battery
