blueprint:
  name: "SAME Receiver: notify phones"
  description: >-
    Sends a seismic alert, and the other alerts that you pick, to iPhones and Android
    phones. Seismic alerts, warnings and emergencies sound even on a muted phone, if you
    allow the app's critical alerts.


    **A notification is not a seismic alert system, and may come too late.** It says so,
    and credits SASMEX, as Mexico City's norm requires. To work without the internet, it
    needs the app's local push.
  domain: automation
  author: SAME Receiver
  input:
    phones:
      name: Phones
      description: Each phone needs the Home Assistant app.
      selector:
        device:
          multiple: true
          filter:
            integration: mobile_app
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
      description: The message says that it is a drill.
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
  - action: same_receiver.notify_phones
    data:
      alert: "{{ alert }}"
      phones: !input phones
