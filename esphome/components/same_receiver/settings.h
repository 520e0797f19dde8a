#pragma once

#include <cstdint>

#include "code_list.h"
#include "flash_record.h"
#include "header.h"

namespace esphome::same_receiver {

enum class Country : uint8_t { MEXICO, UNITED_STATES };

enum class RelayMode : uint8_t { OFF, WITH_AUDIO, UNTIL_END, UNTIL_BUTTON };

/// What the receiver did with a message. HELD is an alert that moved no output because a seismic alarm was sounding.
/// These values are stored in flash, so their order must not change.
enum class Outcome : uint8_t { SEISMIC, ALERT, HELD, TEST, OTHER_AREA, OTHER_EVENT, CONTROL };

/// The owner's settings. The initial values are the defaults for Mexico.
struct Settings {
  static constexpr uint8_t VERSION = 1;
  static constexpr uint8_t MAX_VOLUME = 10;

  static Settings defaults(Country country);
  static Settings decode(const Payload &payload);
  Payload encode() const;

  /// Whether any of the header's areas matches the owner's list. An empty list matches every area.
  bool covers(const Header &header) const;
  /// Applies the area and event lists to a message that is not a seismic alert.
  Outcome outcome_of(const Header &header) const;

  uint8_t channel{7};
  /// Whether the station is heard only during alerts.
  bool muted{true};
  uint8_t volume{MAX_VOLUME};
  RelayMode relay{RelayMode::WITH_AUDIO};
  /// Seismic mode, in which EQW raises the seismic alarm. The line protocol calls it CDMX.
  bool seismic{true};
  /// The minutes after which a test is overdue, or 0 for never. Mexico sends a test every three hours, so its default
  /// runs out 15 minutes after a second test in a row is missed.
  uint16_t weekly_period{375};
  uint16_t monthly_period{0};
  CodeList<6> areas;
  CodeList<3> events;
};

}  // namespace esphome::same_receiver
