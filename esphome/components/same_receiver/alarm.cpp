#include "alarm.h"

namespace esphome::same_receiver {

namespace {

constexpr Millis SEISMIC_DURATION = 60000;
// An ordinary alert's alarm lasts at least this long. The output test lasts exactly this long.
constexpr Millis SHORTEST_DURATION = 10000;
// An alarm whose NNNN was lost ends after this long. Mexico City tests receivers with a voice message of four minutes.
constexpr Millis LONGEST_VOICE = 270000;
constexpr Millis RELAY_TEST_DURATION = 60000;

/// The prefix of the reports *_ALERT_ON and *_ALERT_OFF.
const char *name_of(Alarm::Kind kind) {
  if (kind == Alarm::Kind::SEISMIC)
    return "CDMX";
  return kind == Alarm::Kind::ALERT ? "SAME" : "TEST";
}

Millis duration_of(Alarm::Kind kind) {
  if (kind == Alarm::Kind::SEISMIC)
    return SEISMIC_DURATION;
  return kind == Alarm::Kind::ALERT ? LONGEST_VOICE : SHORTEST_DURATION;
}

}  // namespace

void Alarm::start(Kind kind, Millis now) {
  this->earlier_seismic_ends_ = this->kind_ == Kind::SEISMIC ? this->ends_ : 0;
  this->earlier_latched_ = this->latched_;
  if (kind != this->kind_)
    this->stop_();

  this->kind_ = kind;
  this->relay_mode_ = this->settings_.relay;
  this->started_ = now;
  this->ends_ = now + duration_of(kind);
  this->voice_playing_ = kind != Kind::SEISMIC;
  if (this->has_alert()) {
    this->relay_test_ends_ = 0;
    this->latched_ = this->relay_mode_ == RelayMode::UNTIL_BUTTON;
  }
  this->io_.report("%s_ALERT_ON", name_of(kind));
  this->loop(now);
}

void Alarm::end_of_message() {
  if (this->kind_ == Kind::ALERT)
    this->ends_ = this->started_ + SHORTEST_DURATION;  // If that time has passed, the next loop() stops the alarm.
}

void Alarm::silence(Millis now) {
  this->stop_();
  this->test_relay(false, now);
}

void Alarm::cancel(Millis now) {
  // The relay stays latched only if an earlier alarm latched it, and the owner has not released it since.
  this->latched_ = this->latched_ && this->earlier_latched_;
  if (this->kind_ == Kind::SEISMIC)
    this->ends_ = this->earlier_seismic_ends_;
  this->loop(now);
}

void Alarm::test_relay(bool closed, Millis now) {
  this->relay_test_ends_ = closed ? now + RELAY_TEST_DURATION : 0;
  if (!closed) {
    this->latched_ = false;
    this->relay_mode_ = RelayMode::OFF;
  }
  this->loop(now);
}

void Alarm::loop(Millis now) {
  if (now >= this->ends_)
    this->stop_();
  if (this->settings_.relay != RelayMode::UNTIL_BUTTON)
    this->latched_ = false;

  const bool seismic = this->kind_ == Kind::SEISMIC;
  this->set_output_(Output::RELAY, "RELAY", this->wants_relay_(now));
  this->set_output_(Output::STROBE, "STROBE", seismic);
  this->set_output_(Output::SOUND, "SOUND", seismic);
  this->set_output_(Output::AUDIO, "AUDIO", !seismic && (this->voice_playing_ || !this->settings_.muted));
}

void Alarm::stop_() {
  if (this->kind_ == Kind::NONE)
    return;
  this->io_.report("%s_ALERT_OFF", name_of(this->kind_));
  if (this->has_alert())
    this->io_.queue_trigger(TriggerKind::ALERT_END, nullptr);
  this->kind_ = Kind::NONE;
  this->voice_playing_ = false;
}

bool Alarm::wants_relay_(Millis now) const {
  if (this->latched_ || now < this->relay_test_ends_)
    return true;
  if (this->kind_ == Kind::NONE || this->relay_mode_ == RelayMode::OFF)
    return false;
  const bool follows_audio = this->kind_ != Kind::SEISMIC && this->relay_mode_ == RelayMode::WITH_AUDIO;
  return !follows_audio || this->voice_playing_ || now - this->started_ < SHORTEST_DURATION;
}

void Alarm::set_output_(Output output, const char *name, bool on) {
  if (this->is_on(output) == on)
    return;
  this->on_[static_cast<size_t>(output)] = on;
  this->io_.set_output(output, on);
  this->io_.report("%s_%s", name, on ? "ON" : "OFF");
}

}  // namespace esphome::same_receiver
