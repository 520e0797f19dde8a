#pragma once

#include <string_view>

namespace esphome::same_receiver {

constexpr std::string_view EARTHQUAKE_CODE = "EQW";
constexpr std::string_view NATIONAL_EMERGENCY_CODE = "EAN";
constexpr std::string_view MONTHLY_TEST_CODE = "RMT";

struct EventCode {
  std::string_view code;
  /// The event's names, short enough for a small display.
  const char *english;
  const char *spanish;
};

/// Returns nullptr for a code that the standard does not list.
const EventCode *find_event(std::string_view code);

inline bool is_listed(std::string_view code) { return find_event(code) != nullptr; }
inline bool is_test(std::string_view code) {
  return code == "RWT" || code == MONTHLY_TEST_CODE || code == "NPT" || code == "NST" || code == "NAT" || code == "DMO";
}
/// Whether the code controls transmitters, and so means nothing to listeners.
inline bool is_control(std::string_view code) { return code.starts_with("TX") && is_listed(code); }

}  // namespace esphome::same_receiver
