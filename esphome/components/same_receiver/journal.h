#pragma once

#include <array>
#include <bitset>
#include <cstdint>

#include "flash_record.h"
#include "journal_entry.h"

namespace esphome::same_receiver {

/// The latest messages, in memory and in flash.
class Journal {
 public:
  static constexpr uint32_t CAPACITY = 64;
  /// The journal's flash records start at 1, because record 0 holds the settings.
  static constexpr uint16_t FIRST_RECORD = 1;
  static constexpr uint16_t FLASH_KEYS = (FIRST_RECORD + CAPACITY) * FlashRecord::KEYS;

  explicit Journal(Flash &flash) : flash_(flash) {}

  /// Loads every entry that can be read. Returns false if any could not.
  bool load();
  /// Returns a new entry that has only its number. In a full journal it replaces the oldest.
  JournalEntry &append();
  /// Returns an entry for the caller to change, and marks it to be saved again. Returns nullptr if it is gone.
  JournalEntry *edit(uint32_t number);
  /// Sets the time of this boot's entries that were received before the time was known.
  void fill_in_times(Millis now, uint32_t unix_time);
  /// Writes the newest unsaved entry. It writes only one, because flash is slow. Returns false if the write failed.
  bool save_one();

  /// Returns nullptr if the journal has no entry with that number.
  const JournalEntry *find(uint32_t number) const;
  uint32_t oldest_number() const { return this->newest_ > CAPACITY ? this->newest_ - CAPACITY + 1 : 1; }
  /// Returns 0 if the journal is empty.
  uint32_t newest_number() const { return this->newest_; }

 protected:
  FlashRecord record_(uint32_t slot) {
    return {this->flash_, static_cast<uint16_t>(FIRST_RECORD + slot), JournalEntry::VERSION};
  }

  Flash &flash_;
  std::array<JournalEntry, CAPACITY> entries_{};
  std::bitset<CAPACITY> unsaved_;
  uint32_t newest_{0};
};

}  // namespace esphome::same_receiver
