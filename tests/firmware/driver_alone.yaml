# The Si4707 component with no receiver on top, at its other address.

esphome:
  name: radio
  on_boot:
    - si4707.control:
        channel: !lambda return 3;
        volume: 50%

external_components:
  - source: ${components}

host:

logger:

i2c: []

si4707_sim:
  id: simulator
  address: 0x11

si4707:
  address: 0x11
  reset_pin: { si4707_sim: simulator, number: RST }
  channel: 1
  muted: false
  on_header:
    - logger.log: { format: "heard header %.8s %.8s", args: [header.c_str(), confidence.c_str()] }
  on_tone:
    - logger.log: { format: "heard tone %d", args: [x] }
  on_end_of_message:
    - logger.log:
        format: "heard end at %.0f %.0f, loudness %d"
        args: [id(rssi).state, id(snr).state, id(simulator).world().chip.loudness()]
    - lambda: exit(0);

sensor:
  - platform: si4707
    update_interval: 200ms
    rssi: { id: rssi }
    snr: { id: snr }
