#include "indicators.h"

namespace esphome::same_receiver {

namespace {

// The buzzer stops about when the station's warning tone does, so that it does not drown out the voice.
constexpr Millis ALERT_BEEPING = 8000;

/// An output that is on for the first `on_time` of every `period`.
struct Rhythm {
  Millis on_time;
  Millis period;

  bool is_on(Millis time) const { return time % this->period < this->on_time; }
};

constexpr Rhythm SEISMIC_BEEPS{170, 250};
constexpr Rhythm ALERT_BEEPS{500, 1000};
constexpr Rhythm TEST_BEEPS{80, 2000};
constexpr Rhythm FAST_BLINKING{125, 250};
constexpr Rhythm SLOW_BLINKING{1000, 2000};

bool buzzer_at(Millis elapsed, Alarm::Kind kind) {
  switch (kind) {
    case Alarm::Kind::SEISMIC:
      return SEISMIC_BEEPS.is_on(elapsed);
    case Alarm::Kind::ALERT:
      return elapsed < ALERT_BEEPING && ALERT_BEEPS.is_on(elapsed);
    case Alarm::Kind::TEST:
      return TEST_BEEPS.is_on(elapsed);
    case Alarm::Kind::NONE:
      break;
  }
  return false;
}

}  // namespace

Indicators Indicators::at(Millis now, const Alarm &alarm, Radio::State radio, bool test_valid) {
  const bool fast = FAST_BLINKING.is_on(now);
  if (alarm.kind() != Alarm::Kind::NONE) {
    const bool buzzer = !alarm.is_quiet() && buzzer_at(now - alarm.started(), alarm.kind());
    return {.status_led = fast, .test_led = fast, .buzzer = buzzer};
  }
  if (radio == Radio::State::FAULTY)
    return {.status_led = fast, .test_led = false, .buzzer = false};
  if (radio == Radio::State::LISTENING)
    return {.status_led = SLOW_BLINKING.is_on(now), .test_led = test_valid, .buzzer = false};
  return {.status_led = true, .test_led = true, .buzzer = false};
}

}  // namespace esphome::same_receiver
