#pragma once

#include <cstddef>
#include <cstdint>

#include "journal_entry.h"

namespace esphome::same_receiver {

enum class Output : uint8_t { RELAY, STROBE, SOUND, AUDIO, BUZZER, STATUS_LED, TEST_LED };
constexpr size_t OUTPUT_COUNT = 7;

/// What the user's own automations can answer.
enum class TriggerKind : uint8_t { EARTHQUAKE, ALERT, ALERT_END, TEST, TEST_OVERDUE };
constexpr size_t TRIGGER_COUNT = 5;

/// All that the receiver needs of the world, beside the chip and the flash.
class ReceiverIo {
 public:
  /// Queues a report.
  virtual void write_line(const char *line) = 0;
  /// Sends what is queued, as far as that can be done without waiting.
  virtual void flush() = 0;
  /// Whether reports are still waiting to go out. Listings pause meanwhile, so that an alert never queues behind one.
  virtual bool congested() = 0;
  virtual void set_output(Output output, bool on) = 0;
  /// `entry` is the message concerned, if there is one.
  virtual void queue_trigger(TriggerKind trigger, const JournalEntry *entry) = 0;
  /// 0 while it is unknown.
  virtual uint32_t unix_time() = 0;

  [[gnu::format(printf, 2, 3)]] void report(const char *format, ...);
  /// `kind` is MESSAGE or JOURNAL_ENTRY.
  void report_entry(const char *kind, const JournalEntry &entry, Millis now);

 protected:
  ~ReceiverIo() = default;
};

}  // namespace esphome::same_receiver
