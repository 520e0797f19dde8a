blueprint:
  name: "SAME Receiver: wake the house"
  description: >-
    Start with this one. An earthquake, a tornado or an order to shelter or evacuate
    sounds your speakers, sirens and phones. Other warnings play a short tone and are
    spoken. A watch only sends a notification.


    To test it, save the automation and choose **Run actions** in its menu: the sirens
    sound for five seconds, and the speakers play the drill's chime.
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
      description: They sound only for an earthquake, or to shelter or evacuate.
      default: []
      selector:
        entity:
          multiple: true
          filter:
            domain: siren
    phones:
      name: Phones
      description: >-
        Each phone needs the Home Assistant app. A phone alone is too slow for an
        earthquake.
      default: []
      selector:
        device:
          multiple: true
          filter:
            integration: mobile_app
    voice:
      name: Voice
      description: >-
        Pick one that needs no internet, such as Piper. Leave it empty to use Home
        Assistant's default voice. If you have no voice, only the sounds play.
      default: ""
      selector:
        entity:
          filter:
            domain: tts
    more:
      name: More options
      description: The volume, and which events wake you.
      collapsed: true
      input:
        volume:
          name: Volume
          description: For the speakers, and for the sirens that have a volume.
          default: 100
          selector:
            number:
              min: 1
              max: 100
              unit_of_measurement: "%"
        extra_events:
          name: Also wake me for
          description: These events play the short tone and are spoken, like a warning.
          default: []
          selector:
            select:
              multiple: true
              options: [all events]
        excluded_events:
          name: Do nothing for
          description: No sound and no notification. A seismic alert always sounds.
          default: []
          selector:
            select:
              multiple: true
              options: [all events]
        shelter_events:
          name: Take shelter for
          description: >-
            These events play a tone that slowly rises and falls, for three minutes.
          default: [TOR, EWW, SPW, HMW, NUW, RHW, CDW, EAN, EQW]
          selector:
            select:
              multiple: true
              options: [all events]
        evacuate_events:
          name: Evacuate for
          description: >-
            These events play a tone that rises quickly over and over, for three
            minutes. An event in both lists plays this one.
          default: [EVI, TSW]
          selector:
            select:
              multiple: true
              options: [all events]
        drills:
          name: Take part in drills
          description: >-
            In a drill, the speakers play a chime instead of the alarm. Sirens stay
            silent.
          default: true
          selector:
            boolean:

mode: parallel

variables:
  # A trial, which is the automation run by hand, has no event and so no alert.
  alert: "{{ trigger.event.data if trigger.event is defined else none }}"

triggers:
  - trigger: event
    event_type: same_receiver_alert
  - trigger: event
    event_type: same_receiver_drill
    enabled: !input drills

actions:
  - action: same_receiver.wake_the_house
    data:
      alert: "{{ alert }}"
      speakers: !input speakers
      sirens: !input sirens
      phones: !input phones
      voice: !input voice
      volume: !input volume
      extra_events: !input extra_events
      excluded_events: !input excluded_events
      shelter_events: !input shelter_events
      evacuate_events: !input evacuate_events
