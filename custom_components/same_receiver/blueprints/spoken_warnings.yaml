blueprint:
  name: "SAME Receiver: spoken warnings"
  description: >-
    Speaks a weather warning or any other alert, and says what to do. It does not
    respond to seismic alerts, because speech is too slow for them: for those, use “wake
    the house”.
  domain: automation
  author: SAME Receiver
  input:
    speakers:
      name: Speakers
      description: >-
        They speak even if muted or turned off. For an Echo, choose its “Announce”
        entity, which needs the internet.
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
    voice:
      name: Voice
      description: >-
        Pick one that needs no internet, such as Piper. Leave it empty to use Home
        Assistant's default voice. If the voice fails for a warning, the shelter signal
        plays instead.
      default: ""
      selector:
        entity:
          filter:
            domain: tts
    volume:
      name: Volume
      description: The previous volume is restored afterward.
      default: 70
      selector:
        number:
          min: 1
          max: 100
          unit_of_measurement: "%"
    levels:
      name: Levels
      description: Respond to every alert of these levels.
      default: [warning, emergency, watch]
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
    quiet_start:
      name: Quiet hours begin
      description: To have no quiet hours, set the same time for the beginning and the end.
      default: "22:00:00"
      selector:
        time:
    quiet_end:
      name: Quiet hours end
      description: Alerts that were skipped are not spoken later.
      default: "07:00:00"
      selector:
        time:
    waking_levels:
      name: Levels that wake you
      description: These are spoken in the quiet hours too.
      default: [warning, emergency]
      selector:
        select:
          multiple: true
          options: [all levels]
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
  quiet_start: !input quiet_start
  quiet_end: !input quiet_end
  waking_levels: !input waking_levels

triggers:
  - trigger: event
    event_type: same_receiver_alert
  - trigger: event
    event_type: same_receiver_drill
    enabled: !input drills

conditions:
  - "{{ not alert.seismic and (alert.level in levels or alert.event_code in events) }}"
  - condition: template
    value_template: >-
      {% set start, end = today_at(quiet_start), today_at(quiet_end) %}
      {% set quiet = start <= now() < end if start <= end else not end <= now() < start %}
      {{ not quiet or alert.level in waking_levels }}

actions:
  - action: same_receiver.speak
    data:
      alert: "{{ alert }}"
      speakers: !input speakers
      voice: !input voice
      volume: !input volume
