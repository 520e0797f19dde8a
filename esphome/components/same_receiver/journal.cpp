#include "journal.h"

#include <algorithm>

namespace esphome::same_receiver {

bool Journal::load() {
  bool whole = true;
  for (uint32_t slot = 0; slot < CAPACITY; slot++) {
    const FlashRecord::Loaded loaded = this->record_(slot).load();
    whole = whole && !loaded.unreadable;
    if (loaded.payload) {
      this->entries_[slot] = JournalEntry::decode(*loaded.payload);
      this->newest_ = std::max(this->newest_, this->entries_[slot].number);
    }
  }
  return whole;
}

JournalEntry &Journal::append() {
  JournalEntry &entry = this->entries_[++this->newest_ % CAPACITY];
  entry = {};
  entry.number = this->newest_;
  return *this->edit(entry.number);
}

JournalEntry *Journal::edit(uint32_t number) {
  if (this->find(number) == nullptr)
    return nullptr;
  this->unsaved_[number % CAPACITY] = true;
  return &this->entries_[number % CAPACITY];
}

void Journal::fill_in_times(Millis now, uint32_t unix_time) {
  for (const JournalEntry &entry : this->entries_) {
    if (entry.received && entry.time == 0)
      this->edit(entry.number)->set_time(now, unix_time);
  }
}

bool Journal::save_one() {
  for (uint32_t number = this->newest_; this->unsaved_.any(); number--) {
    const uint32_t slot = number % CAPACITY;
    if (this->unsaved_[slot]) {
      this->unsaved_[slot] = false;
      return this->record_(slot).save(this->entries_[slot].encode());
    }
  }
  return true;
}

const JournalEntry *Journal::find(uint32_t number) const {
  const JournalEntry &entry = this->entries_[number % CAPACITY];
  return number >= this->oldest_number() && entry.number == number ? &entry : nullptr;
}

}  // namespace esphome::same_receiver
