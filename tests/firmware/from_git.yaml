# A user's own configuration, outside the checkout. The test supplies the repository.

substitutions:
  components:
    type: git
    url: ${repository}
  display_font: /usr/share/fonts/truetype/dejavu/DejaVuSans.ttf

packages:
  receiver:
    url: ${repository}
    files: [esphome/host.yaml, esphome/packages/display.yaml]

display:
  - id: !extend screen
    platform: snapshot
    dimensions: 128x64

same_receiver:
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
