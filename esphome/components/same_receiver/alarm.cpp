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

}  // namespace

void Alarm::start(Kind kind, Millis now) {
  if (kind != this->kind_)
    this->stop_alert_or_test_();
  if (kind == Kind::SEISMIC) {
    this->earlier_seismic_ends_ = this->seismic_ends_.value_or(0);
    this->earlier_latched_ = this->latched_;
    this->earlier_quiet_ = this->quiet_;
    this->seismic_ends_ = now + SEISMIC_DURATION;
  } else {
    this->alert_or_test_ends_ = now + (kind == Kind::ALERT ? LONGEST_VOICE : SHORTEST_DURATION);
  }

  this->kind_ = kind;
  this->relay_mode_ = this->settings_.relay;
  this->started_ = now;
  this->quiet_ = false;
  this->voice_playing_ = kind != Kind::SEISMIC;
  if (this->has_alert()) {
    this->relay_test_ends_ = 0;
    this->latched_ = this->relay_mode_ == RelayMode::UNTIL_BUTTON;
  }
  this->io_.report("%s_ALERT_ON", name_of(kind));
  this->loop(now);
}

void Alarm::end_of_message() {
  // If that time has passed, the next loop() stops the alarm.
  if (this->kind_ == Kind::ALERT)
    this->alert_or_test_ends_ = this->started_ + SHORTEST_DURATION;
}

void Alarm::silence(Millis now) {
  this->stop_alert_or_test_();
  this->stop_seismic_();
  this->test_relay(false, now);
}

void Alarm::quiet_alert(Millis now) {
  this->latched_ = false;
  if (this->has_alert())
    this->quiet_ = true;
  this->loop(now);
}

void Alarm::quiet_all(Millis now) {
  this->quiet_ = this->kind_ != Kind::NONE;
  this->test_relay(false, now);
}

void Alarm::cancel(Millis now) {
  // The relay stays latched only if an earlier alarm latched it, and the owner has not released it since.
  this->latched_ = this->latched_ && this->earlier_latched_;
  if (this->seismic_ends_)
    this->seismic_ends_ = this->earlier_seismic_ends_;
  if (this->kind_ == Kind::SEISMIC && this->earlier_quiet_)
    this->quiet_ = true;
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
  if (now >= this->alert_or_test_ends_)
    this->stop_alert_or_test_();
  if (this->seismic_ends_ && now >= *this->seismic_ends_)
    this->stop_seismic_();
  if (this->settings_.relay != RelayMode::UNTIL_BUTTON)
    this->latched_ = false;

  const bool seismic = this->kind_ == Kind::SEISMIC;
  const bool station_wanted = this->voice_playing_ || !this->settings_.muted;
  this->set_output_(Output::RELAY, "RELAY", this->wants_relay_(now));
  this->set_output_(Output::STROBE, "STROBE", this->seismic_ends_.has_value());
  this->set_output_(Output::SOUND, "SOUND", seismic && !this->quiet_);
  this->set_output_(Output::AUDIO, "AUDIO", station_wanted && !seismic && !this->quiet_);
}

void Alarm::stop_seismic_() {
  if (!this->seismic_ends_)
    return;
  this->report_end_(Kind::SEISMIC);
  this->seismic_ends_.reset();
  if (this->kind_ == Kind::SEISMIC) {
    this->kind_ = Kind::NONE;
    this->quiet_ = false;
  }
}

void Alarm::stop_alert_or_test_() {
  if (this->kind_ != Kind::ALERT && this->kind_ != Kind::TEST)
    return;
  this->report_end_(this->kind_);
  this->voice_playing_ = false;
  // A seismic alarm that is still running was quieted, or this alarm could not have started.
  this->quiet_ = this->seismic_ends_.has_value();
  this->kind_ = this->seismic_ends_ ? Kind::SEISMIC : Kind::NONE;
}

void Alarm::report_end_(Kind kind) {
  this->io_.report("%s_ALERT_OFF", name_of(kind));
  if (kind != Kind::TEST)
    this->io_.queue_trigger(TriggerKind::ALERT_END, nullptr);
}

bool Alarm::wants_relay_(Millis now) const {
  if (this->latched_ || now < this->relay_test_ends_)
    return true;
  if (this->kind_ == Kind::NONE || this->quiet_ || this->relay_mode_ == RelayMode::OFF)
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
