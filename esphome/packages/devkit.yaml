# The wiring of docs/hardware.md, on an ESP32 DevKit.
#
# While an ESP32 boots, GPIO0, 1, 2, 3, 5, 12, 14 and 15 are driven or pulled up.
# No output uses those pins, so a boot cannot click the relay or start the sound.

esp32:
  variant: esp32
  framework:
    type: esp-idf

i2c:
  - id: radio_bus
    sda: GPIO21
    scl: GPIO22
    frequency: 100kHz
    # ESPHome's scan of the bus would find nothing, because the chip is still in reset at that point.
    scan: false

si4707:
  i2c_id: radio_bus
  reset_pin: GPIO23

output:
  - { platform: gpio, id: relay, pin: GPIO26 }
  - { platform: gpio, id: strobe, pin: GPIO27 }
  - { platform: gpio, id: sound_module, pin: GPIO25 }
  - { platform: gpio, id: amplifier, pin: GPIO13 }
  - { platform: gpio, id: buzzer, pin: GPIO33 }
  - { platform: gpio, id: status_led, pin: GPIO18 }
  - { platform: gpio, id: test_led, pin: GPIO19 }

binary_sensor:
  - platform: gpio
    id: push_button
    pin:
      number: GPIO32
      mode: INPUT_PULLUP
      inverted: true
    filters:
      - delayed_on_off: 30ms

same_receiver:
  id: receiver
  relay: relay
  strobe: strobe
  sound_module: sound_module
  amplifier: amplifier
  buzzer: buzzer
  status_led: status_led
  test_led: test_led
  button: push_button
