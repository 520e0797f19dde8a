#include "chip.h"

#include <algorithm>

namespace esphome::si4707_sim {

namespace {

enum Command : uint8_t {
  POWER_UP = 0x01,
  GET_REV = 0x10,
  POWER_DOWN = 0x11,
  SET_PROPERTY = 0x12,
  GET_PROPERTY = 0x13,
  GET_INT_STATUS = 0x14,
  WB_TUNE_FREQ = 0x50,
  WB_TUNE_STATUS = 0x52,
  WB_RSQ_STATUS = 0x53,
  WB_SAME_STATUS = 0x54,
  WB_ASQ_STATUS = 0x55,
};
enum Property : uint16_t { GPO_IEN = 0x0001, RX_VOLUME = 0x4000, RX_HARD_MUTE = 0x4001, SAME_SOURCE = 0x5500 };

constexpr uint8_t CTS = 0x80, ERR = 0x40, UNDEFINED_BITS = 0x30, SAMEINT = 0x04, STCINT = 0x01;
constexpr uint8_t INTACK = 0x01, CLRBUF = 0x02;
constexpr uint16_t SAME_REPEAT = 0x0400;

constexpr Micros SHORTEST_RESET = 100;
constexpr Micros COMMAND_TIME = 300;
constexpr Micros SLOW_COMMAND_TIME = 8 * MILLISECOND;
constexpr Micros POWER_UP_TIME = 110 * MILLISECOND;
constexpr Micros SHORTEST_CRYSTAL_WAIT = 500 * MILLISECOND;
constexpr Micros TUNE_TIME = 250 * MILLISECOND;

// Frequencies are in units of 2.5 kHz.
constexpr uint16_t LOWEST_FREQUENCY = 64960, HIGHEST_FREQUENCY = 65020, CHANNEL_SPACING = 10;

// What a read returns in place of a reply byte that is not defined.
constexpr uint8_t UNDEFINED_BYTE = 0x0F;
constexpr uint16_t DEFAULT_VOLUME = 63;

constexpr uint16_t word(uint8_t high, uint8_t low) { return high << 8 | low; }

}  // namespace

void Chip::advance(Micros now) {
  this->now_ = now;
  if (this->tuning_ && now >= this->tuned_at_) {
    this->tuning_ = false;
    this->interrupts_ |= STCINT;
    this->signal_when_tuned_ = this->signal_();
  }
  const uint8_t risen = this->decoder_.advance(now);
  this->same_flags_ |= risen;
  if (risen == 0 || (risen & this->property_(SAME_SOURCE)) == 0)
    return;
  const uint16_t enabled = this->property_(GPO_IEN);
  const bool pending = (this->interrupts_ & SAMEINT) != 0;
  if (this->drives_gpo2_ && (enabled & SAMEINT) != 0 && (!pending || (enabled & SAME_REPEAT) != 0))
    this->pulsed_ = true;
  this->interrupts_ |= SAMEINT;
}

bool Chip::answers_() const {
  return this->defect_ != Defect::ABSENT && !this->in_reset_ &&
         !(this->power_ == Power::SILENT && this->quirks.silence_nacks);
}

bool Chip::write(std::span<const uint8_t> bytes) {
  if (!this->answers_())
    return false;
  Arguments arguments{};
  if (bytes.empty() || this->power_ == Power::HUNG)
    return true;
  if (bytes.size() > arguments.size()) {
    this->misuse_("a command has at most 8 bytes");
  } else if (this->now_ < this->busy_until_) {
    this->misuse_("a command must wait for CTS");
  } else {
    std::ranges::copy(bytes, arguments.begin());
    this->execute_(arguments);
  }
  return true;
}

bool Chip::read(std::span<uint8_t> bytes) {
  if (!this->answers_())
    return false;
  const bool ready = this->now_ >= this->busy_until_ && (this->power_ == Power::DOWN || this->power_ == Power::UP);
  for (size_t i = 0; i < bytes.size(); i++)
    bytes[i] = ready && i < this->reply_.size() ? this->reply_[i] : UNDEFINED_BYTE;
  // The status byte's undefined bits vary with time, so that a driver that fails to mask them is caught.
  if (!bytes.empty())
    bytes[0] |= (ready ? CTS : 0) | (this->now_ / MILLISECOND & UNDEFINED_BITS);
  if (this->quirks.loses_r8 && bytes.size() > 8)
    bytes[8] = 0;
  if (ready && this->glitch && this->glitch->command == this->command_) {
    if (this->glitch->byte < bytes.size())
      bytes[this->glitch->byte] ^= 1 << this->glitch->bit;
    this->glitch.reset();
  }
  return true;
}

void Chip::hold_in_reset(bool held) {
  if (held == std::exchange(this->in_reset_, held))
    return;
  if (held) {
    this->reset_since_ = this->now_;
  } else if (this->now_ - this->reset_since_ >= SHORTEST_RESET) {
    this->restart();
  } else {
    this->violation_ = "a reset lasts at least 0.1 ms";
  }
}

void Chip::restart() {
  this->power_ = Power::DOWN;
  this->properties_.clear();
  this->decoder_.reset();
  this->reply_ = {};
  this->busy_until_ = this->interrupts_ = this->same_flags_ = this->frequency_ = this->channel_ = 0;
  this->command_ = POWER_UP;
  this->tuning_ = this->drives_gpo2_ = this->deaf_ = false;
}

void Chip::execute_(const Arguments &arguments) {
  const auto [command, a1, a2, a3, a4, a5, a6, a7] = arguments;
  if (command == POWER_UP)
    return this->power_up_(arguments);
  if (this->power_ != Power::UP) {
    this->power_ = Power::SILENT;
    return;
  }

  auto &reply = this->reply_;
  reply = {static_cast<uint8_t>(reply[0] & ~ERR)};
  const auto fill = [&reply](std::initializer_list<int> bytes) { std::ranges::copy(bytes, reply.begin() + 1); };
  const auto acknowledge = [&, acknowledged = (a1 & INTACK) != 0](uint8_t interrupt) {
    if (acknowledged) {
      this->interrupts_ &= ~interrupt;
      reply[0] &= ~interrupt;
    }
  };
  this->busy_until_ = this->now_ + COMMAND_TIME;
  this->command_ = command;
  if (this->defect_ == Defect::REJECTS) {
    reply[0] |= ERR;
    return;
  }

  switch (command) {
    case GET_REV:
      return fill({this->defect_ == Defect::SIBLING ? SI4736_PART : SI4707_PART, '2', '0', 0, 0, '1', '0', 'B'});
    case POWER_DOWN:
      return this->restart();
    case SET_PROPERTY:
      this->properties_[word(a2, a3)] = word(a4, a5);
      return;
    case GET_PROPERTY:
      return fill({0, this->property_(word(a2, a3)) >> 8, this->property_(word(a2, a3))});
    case GET_INT_STATUS:
      reply[0] = this->interrupts_;
      return;
    case WB_TUNE_FREQ:
      return this->tune_(word(a2, a3));
    case WB_TUNE_STATUS:
      acknowledge(STCINT);
      return fill(
          {0, this->frequency_ >> 8, this->frequency_, this->signal_when_tuned_.rssi, this->signal_when_tuned_.snr});
    case WB_RSQ_STATUS:
      return fill({0, 0, 0, this->signal_().rssi, this->signal_().snr});
    case WB_SAME_STATUS:
      acknowledge(SAMEINT);
      return this->reply_same_status_(a1, a2);
    case WB_ASQ_STATUS:
      return fill({0, this->now_ < this->tone_ends_ && this->hears_(this->tone_channel_)});
    default:
      reply[0] |= ERR;
      this->misuse_("unknown command");
  }
}

void Chip::power_up_(const Arguments &arguments) {
  constexpr uint8_t GPO2OEN = 0x40, WEATHER_BAND_WITH_CRYSTAL = 0x13, CTSIEN = 0x80, ANALOG_OUT = 0x05;
  if (this->power_ == Power::UP)
    return this->misuse_("POWER_UP needs a reset first");
  if (this->power_ == Power::SILENT && !this->quirks.power_up_revives)
    return;
  if ((arguments[1] & ~(GPO2OEN | CTSIEN)) != WEATHER_BAND_WITH_CRYSTAL || arguments[2] != ANALOG_OUT)
    return this->misuse_("POWER_UP must choose the weather band, the crystal and analog audio");
  this->power_ = this->defect_ == Defect::NEVER_STARTS ? Power::HUNG : Power::UP;
  this->powered_up_ = this->now_;
  this->busy_until_ = this->now_ + POWER_UP_TIME;
  this->drives_gpo2_ = (arguments[1] & GPO2OEN) != 0;
}

void Chip::tune_(uint16_t frequency) {
  if (frequency < LOWEST_FREQUENCY || frequency > HIGHEST_FREQUENCY) {
    this->reply_[0] |= ERR;
    return;
  }
  const bool crystal_runs = this->now_ - this->powered_up_ >= this->crystal_time && !this->deaf_;
  if (this->now_ - this->powered_up_ < SHORTEST_CRYSTAL_WAIT)
    this->violation_ = "the crystal needs 500 ms before the first tune";
  const int steps = frequency - LOWEST_FREQUENCY;
  this->channel_ = crystal_runs && steps % CHANNEL_SPACING == 0 ? steps / CHANNEL_SPACING + 1 : 0;
  this->frequency_ = frequency;
  this->tuning_ = true;
  this->tuned_at_ = this->defect_ == Defect::NEVER_TUNES ? NEVER : this->now_ + TUNE_TIME;
  this->interrupts_ &= ~STCINT;
  this->reply_[0] &= ~STCINT;
  this->same_flags_ = 0;
  this->decoder_.reset();
}

void Chip::reply_same_status_(uint8_t flags, uint8_t address) {
  const bool clear = (flags & CLRBUF) != 0;
  if (clear && this->quirks.clear_before_reply)
    this->decoder_.clear(this->now_);

  this->reply_[1] = this->same_flags_;
  this->reply_[2] = this->decoder_.state();
  this->reply_[3] = this->decoder_.length();
  for (size_t i = 0; i < 8; i++) {
    const SameDecoder::Cell &cell = this->decoder_.at(address + i);
    // Each confidence has two bits. Those of the first four bytes are in R5, and the rest in R4.
    this->reply_[i < 4 ? 5 : 4] |= cell.confidence << (i % 4 * 2);
    this->reply_[6 + i] = cell.byte;
  }

  if (clear && !this->quirks.clear_before_reply)
    this->decoder_.clear(this->now_);
  if ((flags & INTACK) != 0)
    this->same_flags_ = 0;
  if (this->quirks.slow_same_status)
    this->busy_until_ = this->now_ + SLOW_COMMAND_TIME;
}

/// Notes a command that AN332 forbids or leaves undefined.
void Chip::misuse_(const char *violation) {
  this->violation_ = violation;
  if (this->quirks.misuse_hangs)
    this->power_ = Power::HUNG;
}

bool Chip::hears_(int channel) const {
  return this->channel_ != 0 && this->now_ >= this->tuned_at_ &&
         (channel == EVERY_CHANNEL || channel == this->channel_);
}

uint16_t Chip::property_(uint16_t id) const {
  const auto found = this->properties_.find(id);
  if (found != this->properties_.end())
    return found->second;
  return id == RX_VOLUME ? DEFAULT_VOLUME : 0;
}

void Chip::transmit(int channel, Transmission transmission) {
  if (this->hears_(channel) && this->defect_ != Defect::SIBLING)
    this->decoder_.hear(std::move(transmission));
}

void Chip::sound_tone(int channel, Micros duration) {
  this->tone_channel_ = channel;
  this->tone_ends_ = this->now_ + duration;
}

void Chip::set_signal(int channel, uint8_t rssi, uint8_t snr) {
  for (int each = 1; each <= static_cast<int>(this->signals_.size()); each++) {
    if (channel == EVERY_CHANNEL || channel == each)
      this->signals_[each - 1] = {rssi, snr};
  }
}

bool Chip::inject_fault(std::string_view fault) {
  constexpr std::pair<std::string_view, Defect> DEFECTS[] = {
      {"present", Defect::NONE},    {"absent", Defect::ABSENT},
      {"sibling", Defect::SIBLING}, {"never_starts", Defect::NEVER_STARTS},
      {"rejects", Defect::REJECTS}, {"never_tunes", Defect::NEVER_TUNES},
  };
  const auto *defect = std::ranges::find(DEFECTS, fault, [](const auto &row) { return row.first; });
  if (defect != std::end(DEFECTS)) {
    this->defect_ = defect->second;
    this->restart();
  } else if (fault == "brownout") {
    this->restart();
  } else if (fault == "deaf") {
    this->deaf_ = true;
    this->channel_ = 0;
  } else if (fault == "detuned") {
    this->frequency_ = this->channel_ = 0;
  } else if (fault == "loses_flag") {
    this->decoder_.lose_flag();
  } else if (fault == "stuck") {
    this->power_ = Power::HUNG;
  } else if (fault == "jammed") {
    this->decoder_.jam();
  } else {
    return false;
  }
  return true;
}

int Chip::loudness() const {
  return this->power_ == Power::UP && this->property_(RX_HARD_MUTE) == 0 ? this->property_(RX_VOLUME) : 0;
}

}  // namespace esphome::si4707_sim
