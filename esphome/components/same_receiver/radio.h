#pragma once

#include <cstdint>
#include <optional>

#include "esphome/components/si4707/driver.h"
#include "receiver_io.h"
#include "settings.h"

namespace esphome::same_receiver {

/// Keeps the chip on the chosen channel, scans for the best one, and reports how the chip is.
class Radio {
 public:
  enum class State : uint8_t { STARTING, LISTENING, SCANNING, FAULTY };

  Radio(ReceiverIo &io, si4707::Driver &driver, const Settings &settings)
      : io_(io), driver_(driver), settings_(settings) {}

  /// Goes to the settings' channel, and reports when it is there.
  void tune();
  void start_scan();
  /// Stays on the channel that it has reached, since that is where a message may be arriving.
  void abort_scan();
  /// Goes back to the settings' channel if a scan left it elsewhere.
  void return_to_channel();
  void report_audio();

  void on_ready();
  void on_fault();
  /// Returns the best channel if this finishes a scan that found a station.
  std::optional<uint8_t> on_tuned();

  State state() const { return this->state_; }
  uint8_t channel() const { return this->driver_.channel(); }
  std::optional<si4707::Signal> signal() const { return this->driver_.signal(); }

 protected:
  ReceiverIo &io_;
  si4707::Driver &driver_;
  const Settings &settings_;
  State state_{State::STARTING};
  bool running_{false};
  uint8_t best_channel_{0};
  int best_score_{0};
};

}  // namespace esphome::same_receiver
