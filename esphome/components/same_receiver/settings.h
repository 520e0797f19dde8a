#pragma once

#include <cstdint>

#include "code_list.h"
#include "flash_record.h"
#include "header.h"

namespace esphome::same_receiver {

enum class Country : uint8_t { MEXICO, UNITED_STATES };

enum class RelayMode : uint8_t { OFF, WITH_AUDIO, UNTIL_END, UNTIL_BUTTON };

/// What becomes of a message. The journal stores these numbers.
enum class Outcome : uint8_t { SEISMIC, ALERT, HELD, TEST, OTHER_AREA, OTHER_EVENT, CONTROL };

/// What the owner has chosen.
struct Settings {
  static constexpr uint8_t VERSION = 1;
  static constexpr uint8_t MAX_VOLUME = 10;

  static Settings defaults(Country country);
  static Settings decode(const Payload &payload);
  Payload encode() const;

  /// Whether any of the header's areas is wanted.
  bool covers(const Header &header) const;
  /// What the filters make of a message that is no seismic alert.
  Outcome outcome_of(const Header &header) const;

  uint8_t channel{7};
  bool muted{true};
  uint8_t volume{MAX_VOLUME};
  RelayMode relay{RelayMode::WITH_AUDIO};
  bool seismic{true};
  /// In minutes; 0 is off. The default lets two of Mexico's tests be missed, with a quarter of an hour to spare.
  uint16_t weekly_period{375};
  uint16_t monthly_period{0};
  CodeList<6> areas;
  CodeList<3> events;
};

}  // namespace esphome::same_receiver
