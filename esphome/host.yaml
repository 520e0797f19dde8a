# The same firmware as a Linux program, with a simulated chip. harness/firmware.py runs it.

substitutions:
  components: components

esphome:
  name: same-receiver
  friendly_name: SAME Receiver
  project:
    name: same_receiver.host
    version: 0.1.0
  includes:
    - host/process.h
  # These send bind() and get_mac_address_raw() to their replacements in host/process.h.
  build_flags:
    - -Wl,--wrap=bind
    - -Wl,--wrap=_ZN7esphome19get_mac_address_rawEPh
  on_boot:
    priority: 700
    then:
      - lambda: end_with_parent();
      - lambda: adopt_identity();

external_components:
  - source: ${components}

packages:
  - !include packages/link.yaml

host:

logger:

# The driver requires the i2c component, but no real bus: si4707_sim is a bus itself.
i2c: []

si4707_sim:
  id: simulator

si4707:
  reset_pin:
    si4707_sim: simulator
    number: RST

uart:
  id: serial_port
  port: /dev/stdin
  baud_rate: 9600

time:
  - platform: host
    id: wall_clock

output:
  - platform: template
    id: relay
    type: binary
    write_action:
      - logger.log:
          format: Relay %s
          args: [ONOFF(state)]

binary_sensor:
  - platform: template
    id: push_button
    lambda: return id(simulator).world().button_pressed();
  - platform: template
    id: mains
    lambda: return id(simulator).world().mains;

sensor:
  - platform: template
    id: battery
    update_interval: 1s
    lambda: return id(simulator).world().battery;

same_receiver:
  id: receiver
  uart_id: serial_port
  time_id: wall_clock
  relay: relay
  button: push_button
  mains: mains
  battery: battery
