blueprint:
  name: "SAME Receiver: tell me if the receiver stops working"
  description: >-
    Tells you, in Home Assistant and on your phones, when a receiver cannot receive
    alerts, and when it works again.
  domain: automation
  author: SAME Receiver
  input:
    problem:
      name: Receiver
      description: Choose its “Problem” sensor. Make one automation for each receiver.
      selector:
        entity:
          filter:
            integration: same_receiver
            domain: binary_sensor
            device_class: problem
    phones:
      name: Phones
      description: Each phone needs the Home Assistant app.
      default: []
      selector:
        device:
          multiple: true
          filter:
            integration: mobile_app
    minutes:
      name: Wait for
      description: >-
        How long to wait before telling you. Allow time for the receiver or the Wi-Fi to
        restart.
      default: 10
      selector:
        number:
          min: 0
          max: 1440
          mode: box
          unit_of_measurement: min
    deaf_message:
      name: Message when it stops working
      description: The receiver's name is added at the start.
      default: It cannot receive alerts. Check its power, its antenna and its connection.
      selector:
        text:
    hearing_message:
      name: Message when it works again
      description: Sent only if you were told that it stopped working.
      default: It can receive alerts again.
      selector:
        text:

# One run lasts until the receiver works again, so triggers in the meantime are ignored.
mode: single
max_exceeded: silent

variables:
  problem: !input problem
  deaf_message: !input deaf_message
  hearing_message: !input hearing_message
  receiver: "{{ device_name(problem) or 'SAME Receiver' }}"

triggers:
  - trigger: state
    entity_id: !input problem
  - trigger: homeassistant
    event: start
  - trigger: event
    event_type: automation_reloaded

# This checks the `deaf` attribute, not the sensor's state. A lasting weak signal keeps the
# sensor on, so its state would not change on the day that the receiver stops working.
conditions:
  - "{{ not is_state_attr(problem, 'deaf', false) }}"

actions:
  - wait_template: "{{ is_state_attr(problem, 'deaf', false) }}"
    timeout:
      minutes: !input minutes
  - condition: template
    value_template: "{{ not wait.completed }}"
  - action: persistent_notification.create
    data:
      notification_id: "{{ problem }}"
      title: "{{ receiver }}"
      message: "{{ deaf_message }}"
  - action: same_receiver.notify_phones
    data:
      phones: !input phones
      message: "{{ receiver }}: {{ deaf_message }}"
  - wait_template: "{{ is_state_attr(problem, 'deaf', false) }}"
  - action: persistent_notification.dismiss
    data:
      notification_id: "{{ problem }}"
  - action: same_receiver.notify_phones
    data:
      phones: !input phones
      message: "{{ receiver }}: {{ hearing_message }}"
