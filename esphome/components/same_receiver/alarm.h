#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "receiver_io.h"
#include "settings.h"

namespace esphome::same_receiver {

/// Decides which of the relay, the strobe, the sound module and the radio's audio are on.
class Alarm {
 public:
  /// TEST is the owner's test of the outputs, not a station's periodic test.
  enum class Kind : uint8_t { NONE, SEISMIC, ALERT, TEST };

  Alarm(ReceiverIo &io, const Settings &settings) : io_(io), settings_(settings) {}

  /// Starts an alarm, which replaces the one that is sounding. A quieted seismic alarm is not replaced by an ordinary
  /// alert: it keeps the strobe for the rest of its minute.
  void start(Kind kind, Millis now);
  /// Ends an ordinary alert's alarm once it has lasted its minimum time. Other kinds of alarm go on.
  void end_of_message();
  /// Ends any alarm or test, and releases the relay.
  void silence(Millis now);
  /// Stops the sounds of the latest alert and releases its relay. Its alarm goes on, with the strobe and the LEDs.
  void quiet_alert(Millis now);
  /// Like quiet_alert(), but also quiets a test of the outputs and opens a relay that was closed by hand.
  void quiet_all(Millis now);
  /// Undoes the latest start of a seismic alarm. An earlier earthquake that was sounding keeps the rest of its minute.
  void cancel(Millis now);
  void stop_audio() { this->voice_playing_ = false; }
  void test_relay(bool closed, Millis now);
  void loop(Millis now);

  /// While an ordinary alert sounds during a quieted seismic alarm, this is ALERT.
  Kind kind() const { return this->kind_; }
  bool is_quiet() const { return this->quiet_; }
  /// Whether the alarm is sounding for an alert, as opposed to being off or testing the outputs.
  bool has_alert() const { return this->kind_ == Kind::SEISMIC || this->kind_ == Kind::ALERT; }
  Millis started() const { return this->started_; }
  bool is_on(Output output) const { return this->on_[static_cast<size_t>(output)]; }

 protected:
  void stop_seismic_();
  void stop_alert_or_test_();
  void report_end_(Kind kind);
  bool wants_relay_(Millis now) const;
  void set_output_(Output output, const char *name, bool on);

  ReceiverIo &io_;
  const Settings &settings_;
  Kind kind_{Kind::NONE};
  /// The relay mode when the alarm started. It is a copy so that a change of settings cannot cut the alarm short.
  RelayMode relay_mode_{RelayMode::OFF};
  Millis started_{0};
  Millis alert_or_test_ends_{0};
  /// Empty unless a seismic alarm is running.
  std::optional<Millis> seismic_ends_;
  Millis relay_test_ends_{0};
  bool voice_playing_{false};
  bool quiet_{false};
  /// Whether the relay stays closed until the owner releases it.
  bool latched_{false};
  /// The state before the latest seismic alarm started, which cancel() restores.
  Millis earlier_seismic_ends_{0};
  bool earlier_latched_{false};
  bool earlier_quiet_{false};
  std::array<bool, OUTPUT_COUNT> on_{};
};

}  // namespace esphome::same_receiver
