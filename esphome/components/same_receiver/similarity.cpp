#include "similarity.h"

#include <algorithm>

#include "event_codes.h"

namespace esphome::same_receiver {

namespace {

constexpr size_t FEW_CHARACTERS = 3;
constexpr size_t MIN_EVENT_DIFFERENCES = 2;
// Of the 23 letters and digits before the shortest header's sender. A longer header gathers more noise.
constexpr size_t MIN_DIFFERENCES = 12;
constexpr size_t CHARACTERS_PER_DIFFERENCE = 4;
// The longest pause within a message is 2.2 s.
constexpr Millis LONG_PAUSE = 3500;
constexpr uint8_t MAX_DOUBTFUL_CONFIDENCE = 1;

bool differ(char a, char b) { return a != b && a != UNKNOWN && b != UNKNOWN; }

size_t differences(std::string_view a, std::string_view b) {
  size_t count = 0;
  for (size_t i = 0; i < std::min(a.size(), b.size()); i++)
    count += differ(a[i], b[i]);
  return count;
}

}  // namespace

bool different_messages(const Burst &earlier, const Burst &later) {
  const Header a = Header::parse(earlier);
  const Header b = Header::parse(later);
  if (doubtful_copy(earlier, later, b))
    return false;
  if ((a.event() == EARTHQUAKE || b.event() == EARTHQUAKE) &&
      differences(a.event(), b.event()) >= MIN_EVENT_DIFFERENCES)
    return true;
  if (!a.clean() || !b.clean())
    return false;
  const bool paused = later.started > earlier.started + si4707::air_time(LEAD_BYTES + a.text().size()) + LONG_PAUSE;
  const size_t enough =
      paused ? FEW_CHARACTERS : std::max(MIN_DIFFERENCES, a.text().size() / CHARACTERS_PER_DIFFERENCE);
  return differences(a.before_sender(), b.before_sender()) >= enough;
}

bool doubtful_copy(const Burst &earlier, const Burst &later, const Header &later_header) {
  const Header earlier_header = Header::parse(earlier);
  const std::string_view a = earlier_header.before_sender();
  const std::string_view b = later_header.before_sender();
  size_t count = 0;
  for (size_t i = 0; i < std::min(a.size(), b.size()); i++) {
    if (!differ(a[i], b[i]))
      continue;
    if (later.confidence[i] > MAX_DOUBTFUL_CONFIDENCE || earlier.confidence[i] <= MAX_DOUBTFUL_CONFIDENCE)
      return false;
    count++;
  }
  return count > 0 && count <= FEW_CHARACTERS;
}

}  // namespace esphome::same_receiver
