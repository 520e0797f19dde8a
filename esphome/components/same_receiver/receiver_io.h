#pragma once

#include <cstddef>
#include <cstdint>

#include "journal_entry.h"

namespace esphome::same_receiver {

enum class Output : uint8_t { RELAY, STROBE, SOUND, AUDIO, BUZZER, STATUS_LED, TEST_LED };
constexpr size_t OUTPUT_COUNT = 7;

/// The triggers that the owner's ESPHome automations can use, such as on_earthquake.
enum class TriggerKind : uint8_t { EARTHQUAKE, ALERT, ALERT_END, TEST, TEST_OVERDUE };
constexpr size_t TRIGGER_COUNT = 5;

/// The receiver's access to its outputs, reports, triggers and wall clock. The ESPHome component implements it, and so
/// does the simulator.
class ReceiverIo {
 public:
  /// Queues one report for every carrier.
  virtual void write_line(const char *line) = 0;
  /// Sends as many queued reports as it can without blocking, then runs the queued triggers.
  virtual void flush() = 0;
  /// Whether a listing of the journal must pause, so that an alert's reports never queue behind it.
  virtual bool congested() = 0;
  virtual void set_output(Output output, bool on) = 0;
  /// `entry` is the message that caused the trigger, or nullptr.
  virtual void queue_trigger(TriggerKind trigger, const JournalEntry *entry) = 0;
  /// Returns 0 while the time is unknown.
  virtual uint32_t unix_time() = 0;

  [[gnu::format(printf, 2, 3)]] void report(const char *format, ...);
  /// Reports a journal entry with all its fields. `kind` is MESSAGE or JOURNAL_ENTRY.
  void report_entry(const char *kind, const JournalEntry &entry, Millis now);

 protected:
  ~ReceiverIo() = default;
};

}  // namespace esphome::same_receiver
