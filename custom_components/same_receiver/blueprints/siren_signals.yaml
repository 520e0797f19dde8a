blueprint:
  name: "SAME Receiver: siren signals"
  description: >-
    Sounds the signal to take shelter or to evacuate on a group of speakers and sirens.
    Make one automation for each zone. A seismic alert overrides any signal with the
    seismic alarm.


    It never sounds the all-clear, because the danger may continue after an alert
    expires. A person must do that, with the **Sound a signal** action.
  domain: automation
  author: SAME Receiver
  input:
    speakers:
      name: Speakers
      description: >-
        They sound even if muted or turned off. Music is not resumed. An Echo can only
        speak, through its “Announce” entity, and needs the internet.
      default: []
      selector:
        entity:
          multiple: true
          filter:
            - domain: media_player
              supported_features:
                - media_player.MediaPlayerEntityFeature.PLAY_MEDIA
            - domain: assist_satellite
            - domain: notify
              integration: alexa_devices
    sirens:
      name: Sirens
      description: >-
        A siren with only one tone uses a different on-off pattern for each signal.
      default: []
      selector:
        entity:
          multiple: true
          filter:
            domain: siren
    volume:
      name: Volume
      description: For the speakers, and for the sirens that have a volume.
      default: 100
      selector:
        number:
          min: 1
          max: 100
          unit_of_measurement: "%"
    shelter_events:
      name: Take shelter for
      description: These events play a tone that slowly rises and falls, for three minutes.
      default: [TOR, EWW, SPW, HMW, NUW, RHW, CDW]
      selector:
        select:
          multiple: true
          options: [all events]
    evacuate_events:
      name: Evacuate for
      description: >-
        These events play a tone that rises quickly over and over, for three minutes. An
        event in both lists plays this one.
      default: [EVI, TSW]
      selector:
        select:
          multiple: true
          options: [all events]
    shelter_levels:
      name: Take shelter for every other alert of these levels
      description: For example, for every warning.
      default: []
      selector:
        select:
          multiple: true
          options: [all levels]
    drills:
      name: Take part in drills
      description: >-
        In a drill, the speakers play a chime instead of the alarm. Sirens stay silent.
      default: true
      selector:
        boolean:

mode: parallel

variables:
  # A trial, which is the automation run by hand, has no event and so no alert.
  alert: "{{ trigger.event.data if trigger.event is defined else none }}"
  shelter_events: !input shelter_events
  evacuate_events: !input evacuate_events
  shelter_levels: !input shelter_levels

triggers:
  - trigger: event
    event_type: same_receiver_alert
  - trigger: event
    event_type: same_receiver_drill
    enabled: !input drills

conditions:
  - condition: template
    value_template: >-
      {{ alert.seismic
         or alert.event_code in shelter_events + evacuate_events
         or alert.level in shelter_levels }}

actions:
  - action: same_receiver.sound_signal
    data:
      alert: "{{ alert }}"
      speakers: !input speakers
      sirens: !input sirens
      volume: !input volume
      signal: "{{ 'evacuate' if alert and alert.event_code in evacuate_events else 'shelter' }}"
