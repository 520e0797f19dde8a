#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

#include "receiver.h"

namespace esphome::same_receiver {

/// Obeys the commands of the line protocol.
class CommandHandler {
 public:
  explicit CommandHandler(Receiver &receiver) : receiver_(receiver), io_(receiver.io_), settings_(receiver.settings_) {}

  /// Takes a byte from the serial port.
  void feed(char c);
  void execute(std::string_view line);
  /// Goes on with a listing of the journal.
  void loop();

 protected:
  static constexpr size_t MAX_COMMAND = 64;

  bool execute_plain_(std::string_view name);
  bool execute_setting_(std::string_view name, std::string_view value);
  bool execute_with_value_(std::string_view name, std::string_view value);
  std::optional<uint32_t> confirm_number_(const char *name, std::string_view value, uint32_t max);
  void apply_settings_(const Settings &settings);
  void dump_();
  void list_journal_(std::string_view id);
  void test_relay_(std::string_view value);

  Receiver &receiver_;
  ReceiverIo &io_;
  Settings &settings_;
  /// One longer than a command, so that an overlong one shows.
  std::array<char, MAX_COMMAND + 1> input_{};
  size_t input_length_{0};
  std::optional<uint32_t> next_listed_;
  int listed_{0};
};

}  // namespace esphome::same_receiver
