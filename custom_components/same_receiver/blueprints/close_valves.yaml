blueprint:
  name: "SAME Receiver: close gas and water"
  description: >-
    Closes valves when a seismic alert arrives. They stay closed until you open them:
    check for leaks first.


    **National drills are sent as real alerts**, so your valves will close for them too.
  domain: automation
  author: SAME Receiver
  input:
    valves:
      name: Valves
      description: >-
        If you choose a switch, it is turned off. Choose one only if that closes a valve
        or stops a pump.
      selector:
        entity:
          multiple: true
          filter:
            domain: [valve, switch]
    drills:
      name: Close in my own drills too
      description: The seismic drills that you start from Home Assistant.
      default: false
      selector:
        boolean:

mode: parallel

variables:
  # A trial, which is the automation run by hand, has no event and so no alert.
  alert: "{{ trigger.event.data if trigger.event is defined else none }}"

triggers:
  - trigger: event
    event_type: same_receiver_alert
    event_data:
      seismic: true
  - trigger: event
    event_type: same_receiver_drill
    event_data:
      seismic: true
    enabled: !input drills

actions:
  - action: same_receiver.close_valves
    data:
      alert: "{{ alert }}"
      valves: !input valves
