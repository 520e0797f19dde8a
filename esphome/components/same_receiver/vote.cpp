#include "vote.h"

#include <algorithm>

namespace esphome::same_receiver {

namespace {

// The eighth is sent as 0 or 1, and means nothing.
constexpr int DATA_BITS = 7;
constexpr int MAX_WEIGHT = 7;

/// A zero byte is one that was lost on the way, whatever its confidence.
int weight(const Burst &burst, size_t index) {
  if (index >= burst.length || burst.bytes[index] == 0)
    return 0;
  // Past the last byte with any confidence is noise, which must break no tie.
  const auto rest = std::span(burst.confidence).subspan(index, burst.length - index);
  const bool noise = std::ranges::all_of(rest, [](uint8_t confidence) { return confidence == 0; });
  return noise ? 0 : 2 * burst.confidence[index] + 1;
}

}  // namespace

Burst vote(std::span<const Burst> bursts) {
  Burst result;
  for (const Burst &burst : bursts)
    result.length = std::max(result.length, burst.length);

  for (size_t i = 0; i < result.length; i++) {
    std::array<int, DATA_BITS> sums{};
    for (const Burst &burst : bursts) {
      const int votes = weight(burst, i);
      for (int bit = 0; bit < DATA_BITS; bit++)
        sums[bit] += (burst.bytes[i] >> bit & 1) != 0 ? votes : -votes;
      if (votes > 0)
        result.confidence[i] = std::max(result.confidence[i], burst.confidence[i]);
    }
    for (int bit = 0; bit < DATA_BITS; bit++) {
      if (sums[bit] > 0)
        result.bytes[i] |= 1 << bit;
      if (sums[bit] == 0)
        result.confidence[i] = 0;
    }
  }
  return result;
}

bool agree(const Burst &a, const Burst &b) {
  const Header header = Header::parse(a);
  if (!header.clean() || header.text() != Header::parse(b).text())
    return false;
  for (size_t i = 0; i < header.text().size(); i++) {
    if (weight(a, i) + weight(b, i) <= MAX_WEIGHT)
      return false;
  }
  return true;
}

}  // namespace esphome::same_receiver
