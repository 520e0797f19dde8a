blueprint:
  name: "SAME Receiver: seismic sound"
  description: >-
    Sounds your speakers and sirens for as long as a seismic alert lasts, then restores
    their volume. **Quiet the house** stops them sooner. It does not sound for a tornado
    or any other warning: for those, use “wake the house”.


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
      description: Each sounds with its own tone.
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
    sound:
      name: Sound
      description: >-
        What the speakers play, repeated or cut to the length of the alert. If it fails,
        they play the built-in sound.
      default:
        media_content_id: media-source://same_receiver/seismic
        media_content_type: audio/wav
        metadata:
          title: Seismic alarm
          media_class: music
      selector:
        media:
          accept:
            - audio/*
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
  - action: same_receiver.sound_alarm
    data:
      alert: "{{ alert }}"
      speakers: !input speakers
      sirens: !input sirens
      volume: !input volume
      sound: !input sound
