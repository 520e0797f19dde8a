#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string_view>
#include <utility>

#include "quirks.h"
#include "same_decoder.h"

namespace esphome::si4707_sim {

/// A simulated Si4707, as seen from its I2C bus and its reset and interrupt pins. It follows the programming guide,
/// AN332, and shares no code with the driver.
class Chip {
 public:
  /// Stands for all channels at once. Real channels count from 1.
  static constexpr int EVERY_CHANNEL = 0;

  /// One wrong bit, in the next reply to a command.
  struct Glitch {
    uint8_t command;
    size_t byte;
    int bit;
  };

  Quirks quirks;
  /// How long the crystal takes to start. If the chip is tuned sooner, it hears nothing until it is tuned again.
  Micros crystal_time{500 * MILLISECOND};
  std::optional<Glitch> glitch;

  uint8_t address() const { return this->quirks.sen_low ? 0x11 : 0x63; }

  /// Moves the chip's clock. Every other method acts at the time that was last given here.
  void advance(Micros now);
  Micros now() const { return this->now_; }

  /// write() and read() return whether the chip acknowledged the transfer.
  bool write(std::span<const uint8_t> bytes);
  bool read(std::span<uint8_t> bytes);
  void hold_in_reset(bool held);
  /// Whether GPO2 has pulsed since the last call.
  bool take_pulse() { return std::exchange(this->pulsed_, false); }

  void transmit(int channel, Transmission transmission);
  void sound_tone(int channel, Micros duration);
  void set_signal(int channel, uint8_t rssi, uint8_t snr);
  /// Applies a fault by its name in an air script. Returns false for an unknown name.
  bool inject_fault(std::string_view fault);
  /// Loses all state, as when the power fails.
  void restart();

  /// The volume on the audio pins, from 0 (muted) to 63.
  int loudness() const;
  bool quiet() const { return this->decoder_.idle() && this->now_ >= this->tone_ends_; }
  /// Returns and forgets the rule of AN332 that the driver last broke, or nullptr if it broke none.
  const char *take_violation() { return std::exchange(this->violation_, nullptr); }

 protected:
  static constexpr uint8_t SI4707_PART = 7;
  /// A related chip that has no SAME decoder.
  static constexpr uint8_t SI4736_PART = 36;

  /// A chip is SILENT after a command other than POWER_UP while it was powered down. A HUNG chip never becomes ready.
  enum class Power : uint8_t { DOWN, UP, SILENT, HUNG };
  /// What is wrong with a chip or its wiring, and outlasts a reset.
  enum class Defect : uint8_t { NONE, ABSENT, SIBLING, NEVER_STARTS, REJECTS, NEVER_TUNES };
  using Arguments = std::array<uint8_t, 8>;
  struct Signal {
    uint8_t rssi{31};
    uint8_t snr{18};
  };

  bool answers_() const;
  void execute_(const Arguments &arguments);
  void power_up_(const Arguments &arguments);
  void tune_(uint16_t frequency);
  void reply_same_status_(uint8_t flags, uint8_t address);
  void misuse_(const char *violation);
  bool hears_(int channel) const;
  Signal signal_() const { return this->hears_(this->channel_) ? this->signals_[this->channel_ - 1] : Signal{0, 0}; }
  uint16_t property_(uint16_t id) const;

  Micros now_{0};
  SameDecoder decoder_{this->quirks};
  std::array<Signal, 7> signals_{};
  const char *violation_{nullptr};

  Defect defect_{Defect::NONE};
  /// Whether the chip hears nothing until a reset.
  bool deaf_{false};
  bool in_reset_{false};
  Micros reset_since_{0};
  Power power_{Power::DOWN};
  Micros powered_up_{0};
  bool drives_gpo2_{false};
  bool pulsed_{false};
  std::map<uint16_t, uint16_t> properties_;

  uint8_t command_{0};
  Micros busy_until_{0};
  /// The first byte holds ERR, and the interrupts as GET_INT_STATUS last found them.
  std::array<uint8_t, 16> reply_{};
  uint8_t interrupts_{0};

  uint16_t frequency_{0};
  /// The tuned channel, or 0 while the chip can hear none.
  int channel_{0};
  Micros tuned_at_{NEVER};
  bool tuning_{false};
  Signal signal_when_tuned_;
  uint8_t same_flags_{0};
  int tone_channel_{0};
  Micros tone_ends_{0};
};

}  // namespace esphome::si4707_sim
