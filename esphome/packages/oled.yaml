# An SSD1306 display. It has an I2C bus of its own, so that a faulty display cannot block the radio's bus.

packages:
  - !include display.yaml

i2c:
  - id: display_bus
    sda: GPIO4
    scl: GPIO14
    frequency: 400kHz

display:
  - id: !extend screen
    platform: ssd1306_i2c
    i2c_id: display_bus
    model: SSD1306 128x64
