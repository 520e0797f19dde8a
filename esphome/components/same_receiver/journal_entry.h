#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

#include "esphome/components/si4707/driver.h"
#include "flash_record.h"
#include "header.h"
#include "settings.h"

namespace esphome::same_receiver {

/// How an alert's alarm was cut short. The journal stores these numbers.
enum class Ended : uint8_t { NO, SILENCED, CANCELLED };

/// One message in the journal.
struct JournalEntry {
  static constexpr uint8_t VERSION = 1;

  static JournalEntry decode(const Payload &payload);
  Payload encode() const;

  void set_header(const Header &header);
  /// Without ZCZC.
  const char *header() const { return this->text.data(); }
  std::string_view event() const { return {&this->text[Header::EVENT_START], Header::EVENT_LENGTH}; }

  /// Counts from 1, across boots.
  uint32_t number{0};
  uint32_t boot{0};
  /// In Unix seconds, or 0 if unknown.
  uint32_t time{0};
  Outcome outcome{};
  Ended ended{Ended::NO};
  uint8_t channel{0};
  si4707::Signal signal{};
  std::array<char, Header::MAX_LENGTH + 1> text{};
  /// Not stored: it has a meaning only during the boot that heard the message.
  std::optional<Millis> received;
};

/// The name that display.yaml used in release 0.1.0. Users' copies of that file must keep compiling.
using Entry = JournalEntry;

}  // namespace esphome::same_receiver
