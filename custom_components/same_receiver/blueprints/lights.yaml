blueprint:
  name: "SAME Receiver: lights"
  description: >-
    Lights the way out for a seismic alert and for the other alerts that you pick, and
    flashes lights for people who cannot hear the alarm. Later, it restores the lights
    to how they were.
  domain: automation
  author: SAME Receiver
  input:
    lights:
      name: Lights for the way out
      description: They go to full brightness.
      default: []
      selector:
        entity:
          multiple: true
          filter:
            domain: light
    flashing_lights:
      name: Lights that flash
      description: >-
        They flash every two seconds, for a minute or until the alert ends. Then they
        stay on.
      default: []
      selector:
        entity:
          multiple: true
          filter:
            domain: light
    minutes:
      name: Restore the lights after
      description: Counted from the last alert.
      default: 15
      selector:
        number:
          min: 1
          max: 1440
          mode: box
          unit_of_measurement: min
    levels:
      name: Levels
      description: Respond to every alert of these levels.
      default: [warning, emergency]
      selector:
        select:
          multiple: true
          options: [all levels]
    events:
      name: Events
      description: >-
        Also respond to these events, at any level. To respond only to these, remove all
        the levels.
      default: []
      selector:
        select:
          multiple: true
          options: [all events]
    drills:
      name: Take part in drills
      description: The drills that you start from Home Assistant.
      default: true
      selector:
        boolean:

mode: parallel

variables:
  # A trial, which is the automation run by hand, has no event and so no alert.
  alert: "{{ trigger.event.data if trigger.event is defined else none }}"
  levels: !input levels
  events: !input events

triggers:
  - trigger: event
    event_type: same_receiver_alert
  - trigger: event
    event_type: same_receiver_drill
    enabled: !input drills

conditions:
  - "{{ alert.seismic or alert.level in levels or alert.event_code in events }}"

actions:
  - action: same_receiver.turn_on_lights
    data:
      alert: "{{ alert }}"
      lights: !input lights
      flashing_lights: !input flashing_lights
      minutes: !input minutes
