#include "indicators.h"

namespace esphome::same_receiver {

namespace {

// About as long as the tone that comes before the voice, which must not be drowned.
constexpr Millis ALERT_BEEPING = 8000;

bool pulse(Millis time, Millis on, Millis period) { return time % period < on; }

bool buzzer_at(Millis elapsed, Alarm::Kind kind) {
  switch (kind) {
    case Alarm::Kind::SEISMIC:
      return pulse(elapsed, 170, 250);
    case Alarm::Kind::ALERT:
      return elapsed < ALERT_BEEPING && pulse(elapsed, 500, 1000);
    case Alarm::Kind::TEST:
      return pulse(elapsed, 80, 2000);
    case Alarm::Kind::NONE:
      break;
  }
  return false;
}

}  // namespace

Indicators Indicators::at(Millis now, const Alarm &alarm, Radio::State radio, bool test_valid) {
  const bool fast = pulse(now, 125, 250);
  if (alarm.kind() != Alarm::Kind::NONE)
    return {fast, fast, buzzer_at(now - alarm.started(), alarm.kind())};
  if (radio == Radio::State::FAULTY)
    return {fast, false, false};
  if (radio == Radio::State::LISTENING)
    return {pulse(now, 1000, 2000), test_valid, false};
  return {true, true, false};
}

}  // namespace esphome::same_receiver
