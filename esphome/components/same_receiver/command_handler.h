#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

#include "receiver.h"

namespace esphome::same_receiver {

/// Parses and runs the commands of the line protocol (docs/protocol.md).
class CommandHandler {
 public:
  explicit CommandHandler(Receiver &receiver) : receiver_(receiver), io_(receiver.io_), settings_(receiver.settings_) {}

  /// Takes one byte from the serial port, and runs the command when its line ends.
  void feed(char c);
  void execute(std::string_view line);
  /// Reports the next entry of a journal listing, if one is under way.
  void loop();

 protected:
  static constexpr size_t MAX_COMMAND = 64;

  /// Each of these three returns whether it knows the command.
  bool execute_plain_(std::string_view name);
  bool execute_setting_(std::string_view name, std::string_view value);
  bool execute_with_value_(std::string_view name, std::string_view value);
  std::optional<uint32_t> confirm_number_(const char *name, std::string_view value, uint32_t max);
  void apply_settings_(const Settings &settings);
  void dump_();
  void list_journal_(std::string_view id);
  bool accept_for_alarm_(const char *name, std::optional<std::string_view> id);
  void quiet_(std::optional<std::string_view> id);
  void silence_(std::optional<std::string_view> id);
  void scan_();
  void test_outputs_();
  void test_relay_(std::string_view value);

  Receiver &receiver_;
  ReceiverIo &io_;
  Settings &settings_;
  /// One byte longer than the longest command, so that execute() can tell when a line was too long.
  std::array<char, MAX_COMMAND + 1> input_{};
  size_t input_length_{0};
  /// The number of the next journal entry to list, while a listing is under way.
  std::optional<uint32_t> next_listed_;
  int listed_{0};
};

}  // namespace esphome::same_receiver
