blueprint:
  name: "SAME Receiver: open the doors"
  description: >-
    Unlocks doors and opens gates when a seismic alert arrives, unless Home Assistant
    knows that nobody is home. Later, it relocks the doors that it unlocked.


    **National drills are sent as real alerts**, so your doors will open for them too.


    **Anyone with a radio transmitter could trigger it**: the signal carries no proof of
    who sent it. Choose the doors with that in mind.
  domain: automation
  author: SAME Receiver
  input:
    locks:
      name: Locks
      description: >-
        A lock that asks for a code needs a default code in its settings. Check each
        lock’s own auto-lock timer: a door that locks itself during an alert stays
        locked.
      default: []
      selector:
        entity:
          multiple: true
          filter:
            domain: lock
    gates:
      name: Gates and garage doors
      description: They stay open, because someone could be in the way.
      default: []
      selector:
        entity:
          multiple: true
          filter:
            domain: cover
    always_open:
      name: Open even if nobody is home
      description: For homes with children or guests whom Home Assistant does not track.
      default: false
      selector:
        boolean:
    relock_minutes:
      name: Lock again after
      description: Counted from the last alert. Enter 0 to leave the doors unlocked.
      default: 15
      selector:
        number:
          min: 0
          max: 1440
          mode: box
          unit_of_measurement: min
    drills:
      name: Open in my own drills too
      description: The seismic drills that you start from Home Assistant.
      default: false
      selector:
        boolean:

mode: parallel

variables:
  # A trial, which is the automation run by hand, has no event and so no alert.
  alert: "{{ trigger.event.data if trigger.event is defined else none }}"
  always_open: !input always_open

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

conditions:
  # The doors open unless everybody is known to be away. A person in a smaller zone inside
  # the home has that zone as their state, so the count of zone.home is checked too.
  - condition: template
    value_template: >-
      {% set people = states.person | map(attribute='state') | list %}
      {{ always_open
         or people | count == 0
         or people | select('in', ['home', 'unknown', 'unavailable']) | list | count > 0
         or states('zone.home') | int(0) > 0 }}

actions:
  - action: same_receiver.open_doors
    data:
      alert: "{{ alert }}"
      locks: !input locks
      gates: !input gates
      relock_minutes: !input relock_minutes
