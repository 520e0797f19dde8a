#include "receiver.h"

#include <algorithm>
#include <utility>

#include "event_codes.h"
#include "line.h"

namespace esphome::same_receiver {

// A message lasts until its NNNN. If that is lost, this is the longest voice that the standard allows.
constexpr Millis LONGEST_MESSAGE = 120000;

Receiver::Receiver(Board &board, Flash &flash, si4707::Driver &driver, Country country)
    : board_(board),
      driver_(driver),
      country_(country),
      storage_(board, flash, country),
      radio_(board, driver, this->settings_),
      alarm_(board, this->settings_) {}

void Receiver::begin(uint32_t boot) {
  this->boot_ = boot;
  this->board_.report("STARTUP");
  this->board_.report("CONFIG_VERSION,%d", Settings::VERSION);
  this->scan_due_ = this->storage_.load();
  this->settings_ = this->storage_.saved();
  this->driver_.set_listener(*this);
  this->radio_.tune();
}

void Receiver::loop(Millis now) {
  this->now_ = now;
  this->driver_.loop(now);
  this->assembler_.loop(now);
  this->alarm_.loop(now);
  this->watch_validity_();
  this->drive_outputs_();

  if (!this->busy()) {
    this->radio_.return_if_away();
    if (this->scan_due_ && this->radio_.state() == Radio::State::LISTENING)
      this->radio_.start_scan();
  }
  const Health health{this->radio_.state(), this->storage_.failed(), this->mains_};
  if (std::exchange(this->reported_health_, health) != health)
    this->report_status_();
  if (const uint32_t unix_time = this->time_known_ ? 0 : this->board_.unix_time(); unix_time != 0) {
    this->time_known_ = true;
    this->storage_.journal().date(now, unix_time);
    this->recall_validity_(unix_time);
  }

  // Flash takes milliseconds, so the reports go first.
  this->board_.flush();
  this->storage_.loop();
}

void Receiver::press_button() {
  this->board_.report("BUTTON_TRIGGERED");
  if (this->alarm_.kind() != Alarm::Kind::NONE || this->alarm_.is_on(Output::RELAY)) {
    this->silence_();
  } else {
    this->alarm_.start(Alarm::Kind::TEST, this->now_);
  }
}

bool Receiver::busy() const { return this->receiving() || this->now_ < this->message_ends_ || this->alarm_.real(); }

void Receiver::on_tuned() {
  const bool was_scanning = this->radio_.state() == Radio::State::SCANNING;
  const std::optional<uint8_t> best = this->radio_.on_tuned();
  if (was_scanning && this->radio_.state() != Radio::State::SCANNING)
    this->scan_due_ = false;
  if (best) {
    // The channel alone: the owner may be trying other settings out.
    Settings saved = this->storage_.saved();
    saved.channel = this->settings_.channel = *best;
    this->storage_.save(saved);
  }
}

void Receiver::on_preamble() {
  this->radio_.abort_scan();
  this->board_.report("SAME_PRE_DET");
}

void Receiver::on_header_start() {
  this->radio_.abort_scan();
  this->board_.report("SAME_HDR_DET");
  this->assembler_.expect_burst(this->now_);
}

void Receiver::on_header_progress(const Burst &burst) {
  this->signal_ = this->radio_.signal().value_or(this->signal_);
  if (const Header header = Header::parse_start(burst); !this->assembler_.outweighs(burst, header))
    this->raise_if_earthquake_(header, burst.started, true);
}

void Receiver::on_header(const Burst &burst) {
  this->signal_ = this->radio_.signal().value_or(this->signal_);
  const Header header = Header::parse(burst);
  if (!this->assembler_.outweighs(burst, header) && this->raise_if_earthquake_(header, burst.started, true) &&
      !this->earthquake_decided_)
    this->complete_earthquake_(header);

  this->board_.report("SAME_HDR_RDY,%d", static_cast<int>(this->assembler_.place_of(burst)));
  if (burst.length == 0)
    this->board_.report("SAME_EMPTY");
  if (this->watch_.refutes(burst)) {
    this->alarm_.cancel(this->now_);
    this->mark_ended_(this->earthquake_, Ended::CANCELLED);
    this->sounding_ = this->earthquake_ = this->earlier_earthquake_;
  }
  this->message_ends_ = this->now_ + LONGEST_MESSAGE;
  this->assembler_.add(burst, this->now_);
}

void Receiver::on_end_of_message() {
  this->board_.report("SAME_EOM_DET");
  this->message_ends_ = 0;
  this->assembler_.close();
  this->watch_.end_of_message();
  this->alarm_.end_of_message();
}

void Receiver::on_tone(bool present) {
  this->board_.report("ASQ_%s", present ? "ON" : "OFF");
  // The voice is about to start, so no more bursts will come.
  if (present)
    this->assembler_.settle();
}

void Receiver::on_message(const Header &header, Millis started) {
  if (!this->raise_if_earthquake_(header, started, false)) {
    this->deliver_(header);
  } else if (!std::exchange(this->earthquake_decided_, true)) {
    this->board_.report("SAME_MESSAGE,%.*s", static_cast<int>(header.text().size()), header.text().data());
    this->complete_earthquake_(header);
  }
}

/// Returns whether the header is a seismic alert, new or repeated.
bool Receiver::raise_if_earthquake_(const Header &header, Millis started, bool single_burst) {
  if (this->watch_.is_repeat(header, started))
    return true;
  if (!this->watch_.is_seismic(header))
    return false;

  this->alarm_.start(Alarm::Kind::SEISMIC, this->now_);
  this->radio_.abort_scan();
  this->watch_.begin(started, single_burst);
  const Entry &entry = this->record_(header, Outcome::SEISMIC);
  this->earlier_earthquake_ = this->earthquake_;
  this->sounding_ = this->earthquake_ = entry.number;
  this->earthquake_decided_ = false;
  this->board_.notify(Event::EARTHQUAKE, &entry);
  return true;
}

/// Gives the seismic alert's entry a better header than the one that raised it.
void Receiver::complete_earthquake_(const Header &header) {
  const Entry *old = this->journal().find(this->earthquake_);
  if (old == nullptr)
    return;
  const auto known = [](std::string_view text) { return text.size() - std::ranges::count(text, UNKNOWN); };
  const size_t margin = this->earthquake_decided_ ? 0 : 1;
  if (header.text() == old->header() || known(header.text()) < known(old->header()) + margin)
    return;
  Entry &entry = *this->storage_.journal().edit(this->earthquake_);
  entry.set_header(header);
  this->board_.report_entry("MESSAGE", entry, this->now_);
}

void Receiver::deliver_(const Header &header) {
  this->board_.report("SAME_MESSAGE,%.*s", static_cast<int>(header.text().size()), header.text().data());
  // A new header ends the last message's voice, even if its NNNN was lost.
  this->alarm_.end_of_message();

  Outcome outcome = this->settings_.judge(header);
  if (outcome == Outcome::ALERT && this->alarm_.kind() == Alarm::Kind::SEISMIC)
    outcome = Outcome::HELD;

  if (outcome == Outcome::ALERT) {
    this->alarm_.start(Alarm::Kind::ALERT, this->now_);
  } else if (outcome == Outcome::TEST) {
    this->board_.report(header.event() == MONTHLY_TEST ? "SAME_RMT" : "SAME_RWT");
  } else if (outcome != Outcome::HELD) {
    this->board_.report(outcome == Outcome::OTHER_AREA ? "SAME_IGNORE_AREA" : "SAME_IGNORE_EVENT");
  }

  const Entry &entry = this->record_(header, outcome);
  if (outcome == Outcome::ALERT) {
    this->sounding_ = entry.number;
    this->board_.notify(Event::ALERT, &entry);
  } else if (outcome == Outcome::TEST) {
    this->board_.notify(Event::TEST, &entry);
  }
}

const Entry &Receiver::record_(const Header &header, Outcome outcome) {
  Entry &entry = this->storage_.journal().append();
  entry.boot = this->boot_;
  entry.time = this->board_.unix_time();
  entry.outcome = outcome;
  entry.channel = this->radio_.channel();
  entry.signal = this->signal_;
  entry.received = this->now_;
  entry.set_header(header);
  this->renew_validity_(entry, 0);
  this->board_.report_entry("MESSAGE", entry, this->now_);
  return entry;
}

void Receiver::mark_ended_(uint32_t number, Ended ended) {
  if (Entry *entry = this->storage_.journal().edit(number)) {
    entry->ended = ended;
    this->board_.report_entry("MESSAGE", *entry, this->now_);
  }
}

void Receiver::silence_() {
  const Entry *entry = this->sounding();
  this->alarm_.silence(this->now_);
  if (entry != nullptr)
    this->mark_ended_(entry->number, Ended::SILENCED);
}

void Receiver::renew_validity_(const Entry &entry, Millis age) {
  if (entry.outcome != Outcome::OTHER_AREA)
    this->weekly_.renew(this->now_, age);
  if (entry.outcome == Outcome::TEST && entry.event() == MONTHLY_TEST)
    this->monthly_.renew(this->now_, age);
}

/// Counts what was heard before the restart, or a deaf receiver that restarts often would never be overdue.
void Receiver::recall_validity_(uint32_t unix_time) {
  const Journal &journal = this->journal();
  for (uint32_t number = journal.oldest_number(); number <= journal.newest_number(); number++) {
    if (const Entry *entry = journal.find(number); entry != nullptr && entry->time != 0 && entry->time <= unix_time)
      this->renew_validity_(*entry, (unix_time - entry->time) * Millis{1000});
  }
}

void Receiver::watch_validity_() {
  const auto watch = [this](Validity &validity, uint16_t period, const char *code) {
    if (validity.runs_out(this->now_, period)) {
      this->board_.report("SAME_%s_TIMEOUT", code);
      this->board_.notify(Event::TEST_OVERDUE, nullptr);
    }
  };
  watch(this->weekly_, this->settings_.weekly_period, "RWT");
  watch(this->monthly_, this->settings_.monthly_period, "RMT");
}

void Receiver::drive_outputs_() {
  this->driver_.set_muted(!this->alarm_.is_on(Output::AUDIO));
  this->driver_.set_volume(this->settings_.volume * si4707::MAX_VOLUME / Settings::MAX_VOLUME);

  const Indicators indicators = Indicators::at(this->now_, this->alarm_, this->radio_.state(), this->test_valid());
  if (std::exchange(this->indicators_, indicators) == indicators)
    return;
  this->board_.set_output(Output::STATUS_LED, indicators.status_led);
  this->board_.set_output(Output::TEST_LED, indicators.test_led);
  this->board_.set_output(Output::BUZZER, indicators.buzzer);
}

void Receiver::report_status_() {
  static constexpr const char *RADIO_STATES[] = {"starting", "ok", "scanning", "error"};
  static constexpr const char *ALARM_KINDS[] = {"none", "seismic", "alert", "test"};
  constexpr int PROTOCOL = 1;

  Line line;
  line.add("STATUS,protocol=%d,boot=%08" PRIx32 ",radio=%s", PROTOCOL, this->boot_,
           RADIO_STATES[static_cast<size_t>(this->radio_.state())]);
  if (const auto signal = this->radio_.signal())
    line.add(",rssi=%d,snr=%d", signal->rssi, signal->snr);
  line.add(",alarm=%s,relay=%d,storage=%s", ALARM_KINDS[static_cast<size_t>(this->alarm_.kind())],
           this->alarm_.is_on(Output::RELAY), this->storage_.failed() ? "error" : "ok");
  if (const Entry *last = this->journal().find(this->journal().newest_number()))
    line.add_id("last", *last);
  if (this->mains_)
    line.add(",mains=%d", *this->mains_);
  if (this->battery_)
    line.add(",battery=%d.%d", *this->battery_ / 10, *this->battery_ % 10);
  this->board_.write_line(line.c_str());
}

}  // namespace esphome::same_receiver
