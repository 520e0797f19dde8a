# A user's own configuration, outside the checkout. The test supplies the repository.

substitutions:
  display_font: /usr/share/fonts/truetype/dejavu/DejaVuSans.ttf

esphome:
  name: mine
  on_boot:
    - si4707.control:
        id: spare_radio
        channel: !lambda return 3;
        volume: 50%

external_components:
  - source: { type: git, url: "${repository}" }

packages:
  display:
    url: ${repository}
    files: [esphome/packages/display.yaml]

host:

logger:

uart:
  id: serial_port
  port: /dev/stdin
  baud_rate: 9600

i2c: []

si4707_sim:
  - id: simulator
  - { id: spare_simulator, address: 0x11 }

si4707:
  - id: radio
    i2c_id: simulator
    reset_pin: { si4707_sim: simulator, number: RST }

  # A chip that no same_receiver runs, to test the driver alone and at the chip's other address.
  - id: spare_radio
    i2c_id: spare_simulator
    address: 0x11
    reset_pin: { si4707_sim: spare_simulator, number: RST }
    channel: 1
    muted: false
    on_header:
      - logger.log: { format: "heard header %.8s %.8s", args: [header.c_str(), confidence.c_str()] }
    on_tone:
      - logger.log: { format: "heard tone %d", args: [x] }
    on_end_of_message:
      - logger.log:
          format: "heard end at %.0f %.0f, loudness %d"
          args: [id(rssi).state, id(snr).state, id(spare_simulator).world().chip.loudness()]

sensor:
  - platform: si4707
    si4707_id: spare_radio
    update_interval: 200ms
    rssi: { id: rssi }
    snr: { id: snr }

display:
  - id: !extend screen
    platform: snapshot
    dimensions: 128x64

same_receiver:
  si4707_id: radio
  uart_id: serial_port
  on_earthquake:
    - logger.log: { format: "on_earthquake %s", args: [header.c_str()] }
    - delay: 300ms
    - snapshot.take: { id: screen, filename: earthquake }
    - same_receiver.command: SILENCE
  on_alert:
    - logger.log: { format: "on_alert %s", args: [event_code.c_str()] }
    - component.update: screen
    - snapshot.take: { id: screen, filename: alert }
  on_alert_end:
    - logger.log: on_alert_end
  on_test:
    - logger.log: { format: "on_test %s", args: [event_code.c_str()] }
    - component.update: screen
    - snapshot.take: { id: screen, filename: calm }
  on_test_overdue:
    - logger.log: on_test_overdue
