# Carries the line protocol over the connection that Home Assistant's ESPHome integration already has.
# The SAME Receiver integration finds the action and the sensor by their names, so do not rename them.

esphome:
  min_version: 2026.10.0

api:
  reboot_timeout: 0s
  batch_delay: 0s
  actions:
    - action: same_receiver_command
      variables:
        line: string
      then:
        - same_receiver.command: !lambda return line;

text_sensor:
  - platform: template
    id: reports
    name: SAME reports
    entity_category: diagnostic
    # The integration reads this sensor even while it is disabled. Enabling it would only fill the recorder.
    disabled_by_default: true
    update_interval: never

same_receiver:
  reports: reports
