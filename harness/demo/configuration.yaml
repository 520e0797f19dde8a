lock:
  - platform: demo_devices
media_player:
  - platform: demo_devices
input_button:
  play_alert:
    name: Play the alert again
    icon: mdi:pulse
  play_test:
    name: Play a periodic test
    icon: mdi:radio-tower
