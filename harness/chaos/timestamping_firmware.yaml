# The host firmware, logging the time of each alert's report. timestamping_firmware.py puts this file beside host.yaml.

packages:
  - !include host.yaml

esphome:
  includes:
    - <chrono>

globals:
  - id: reported_at
    type: int64_t

text_sensor:
  - id: !extend reports
    # This runs before the frame goes to the API.
    on_value:
      - lambda: id(reported_at) = std::chrono::steady_clock::now().time_since_epoch().count();

same_receiver:
  on_alert:
    - lambda: fprintf(stderr, "STAMP %lld %s\n", static_cast<long long>(id(reported_at)), header.c_str());
    # Wait until Home Assistant has finished with the alert.
    - delay: 400ms
    - homeassistant.event:
        event: esphome.bare
        data:
          sent_at: !lambda return std::to_string(std::chrono::steady_clock::now().time_since_epoch().count());
