sound_alarm:
  fields:
    speakers:
      selector:
        entity:
          multiple: true
          filter:
            domain: media_player
            supported_features:
              - media_player.MediaPlayerEntityFeature.PLAY_MEDIA
    sirens:
      selector:
        entity:
          multiple: true
          filter:
            domain: siren
    volume:
      default: 100
      selector:
        number:
          min: 1
          max: 100
          unit_of_measurement: "%"
    sound:
      selector:
        media:
          accept:
            - audio/*
    until:
      selector:
        datetime:
    alert_id:
      selector:
        text:

open_doors:
  fields:
    locks:
      selector:
        entity:
          multiple: true
          filter:
            domain: lock
    gates:
      selector:
        entity:
          multiple: true
          filter:
            domain: cover
    relock_minutes:
      default: 15
      selector:
        number:
          min: 0
          max: 1440
          mode: box
          unit_of_measurement: min
    until:
      selector:
        datetime:
