#pragma once

#include <cstdint>
#include <optional>

#include "esphome/components/si4707/driver.h"
#include "receiver_io.h"
#include "settings.h"

namespace esphome::same_receiver {

/// Keeps the chip on the chosen channel, scans for the best channel, and reports the chip's state.
class Radio {
 public:
  enum class State : uint8_t { STARTING, LISTENING, SCANNING, FAULTY };

  Radio(ReceiverIo &io, si4707::Driver &driver, const Settings &settings)
      : io_(io), driver_(driver), settings_(settings) {}

  /// Tunes to the channel in the settings. TUNE_OK is reported once the chip is there.
  void tune();
  void start_scan();
  /// Ends a scan, and stays on the channel that the scan has reached, because a message may be arriving there.
  void abort_scan();
  /// Tunes back to the channel in the settings if an aborted scan left the chip elsewhere.
  void return_to_channel();
  void report_audio();

  void on_ready();
  void on_fault();
  /// Returns the best channel if this finishes a scan that found a station.
  std::optional<uint8_t> on_tuned();

  State state() const;
  std::optional<si4707::Fault> fault() const { return this->driver_.fault(); }
  /// Whether the chip obeys. One that hears no signal does, and may find a station on another channel.
  bool can_tune() const { return this->state() == State::LISTENING || this->fault() == si4707::Fault::NO_SIGNAL; }
  bool can_scan() const { return !this->scanning_ && this->can_tune(); }
  uint8_t channel() const { return this->driver_.channel(); }
  std::optional<si4707::Signal> signal() const { return this->driver_.signal(); }

 protected:
  ReceiverIo &io_;
  si4707::Driver &driver_;
  const Settings &settings_;
  bool scanning_{false};
  /// Whether RUN has been reported, which happens once for each boot.
  bool running_{false};
  uint8_t best_channel_{0};
  int best_score_{0};
};

}  // namespace esphome::same_receiver
