#include "burst_log.h"

#include <algorithm>
#include <cinttypes>
#include <cstdio>
#include <utility>

namespace esphome::si4707 {

void BurstLog::add(const Burst &burst) {
  this->burst_ = burst;
  this->next_byte_ = 0;
}

bool BurstLog::take(Line &line, Signal signal) {
  size_t length = 0;
  const auto print = [&](const char *format, auto... values) {
    length += snprintf(&line[length], line.size() - length, format, values...);
  };
  // The time is printed in two parts, because an embedded printf may lack 64-bit numbers.
  const auto begin = [&](const char *kind, Millis time) {
    print("%s t=%" PRIu32 ".%03d", kind, static_cast<uint32_t>(time / 1000), static_cast<int>(time % 1000));
  };

  if (!this->next_byte_) {
    if (const auto started = std::exchange(this->end_of_message_, std::nullopt))
      begin("NNNN", *started);
    return length > 0;
  }

  const Burst &burst = this->burst_;
  const size_t start = *this->next_byte_;
  const size_t end = std::min(start + BYTES_PER_LINE, burst.length);
  this->next_byte_ = end < burst.length ? std::optional(end) : std::nullopt;
  begin("ZCZC", burst.started);
  print(" merged=%d rssi=%d snr=%d from=%d confidence=", burst.merged, signal.rssi, signal.snr,
        static_cast<int>(start));
  for (size_t i = start; i < end; i++)
    print("%d", burst.confidence[i]);
  print("%s", " text=");
  for (size_t i = start; i < end; i++) {
    const uint8_t byte = burst.bytes[i];
    print(byte > ' ' && byte <= '~' && byte != '\\' ? "%c" : "\\x%02x", byte);
  }
  return true;
}

}  // namespace esphome::si4707
