// The simulated chip must be as strict as the real one, or the driver's tests prove nothing.

#include <doctest/doctest.h>

#include <vector>

#include "esphome/components/si4707_sim/chip.h"

using namespace esphome::si4707_sim;
using Bytes = std::vector<uint8_t>;

namespace {

const Bytes POWER_UP{0x01, 0x13, 0x05}, TUNE{0x50, 0, 0xFD, 0xFC}, SIGNAL{0x53, 0}, SAME{0x54, 0, 0};
const Bytes CLEAR{0x54, 3, 0};

struct Bus {
  Chip chip;

  void wait(Micros milliseconds) { chip.advance(chip.now() + milliseconds * MILLISECOND); }
  Bytes read() {
    Bytes reply(14);
    chip.read(reply);
    return reply;
  }
  bool clear_to_send() { return (read()[0] & 0x80) != 0; }
  Bytes ask(const Bytes &command, Micros milliseconds = 1) {
    chip.write(command);
    wait(milliseconds);
    return read();
  }
  void listen() {
    ask(POWER_UP, 500);
    ask(TUNE, 250);
  }
  void send(const std::string &text, Micros milliseconds) {
    chip.transmit(Chip::EVERY_CHANNEL, {chip.now(), text, std::string(text.size(), '3')});
    wait(milliseconds);
  }
};

}  // namespace

TEST_CASE_FIXTURE(Bus, "POWER_UP keeps it busy for 110 ms, and a command meanwhile is refused") {
  ask(POWER_UP, 109);
  CHECK_FALSE(clear_to_send());
  CHECK(ask({0x10})[1] == 0);
  CHECK(chip.take_violation() != nullptr);
  CHECK(ask({0x10})[1] == 7);
}

TEST_CASE_FIXTURE(Bus, "with flags_trail, a flag rises 1 ms after its state") {
  chip.quirks.flags_trail = true;
  listen();
  send("NNNN", 160);
  const Bytes first = ask(SAME), second = ask(SAME);
  CHECK((first[1] == 0 && first[2] == 1));
  CHECK((second[1] == 2 && second[2] == 1));
}

TEST_CASE_FIXTURE(Bus, "any other first command silences it until a reset") {
  ask({0x10});
  ask(POWER_UP, 200);
  CHECK_FALSE(clear_to_send());
  chip.hold_in_reset(true);
  CHECK_FALSE(chip.write(POWER_UP));
  wait(1);
  chip.hold_in_reset(false);
  CHECK(clear_to_send());
}

TEST_CASE_FIXTURE(Bus, "tuning before the crystal runs leaves it deaf") {
  ask(POWER_UP, 499);
  ask(TUNE, 1000);
  CHECK(ask(SIGNAL)[4] == 0);
  ask(TUNE, 250);
  CHECK(ask(SIGNAL)[4] == 31);
}

TEST_CASE_FIXTURE(Bus, "only GET_INT_STATUS shows the end of a tune") {
  listen();
  CHECK((read()[0] & 1) == 0);
  CHECK((ask({0x14})[0] & 1) == 1);
}

TEST_CASE_FIXTURE(Bus, "a frequency outside the band is an error") {
  listen();
  CHECK((ask({0x50, 0, 0xFD, 0xFD})[0] & 0x40) != 0);
}

TEST_CASE_FIXTURE(Bus, "bytes show in mid-burst only if the switch says so") {
  for (const bool early : {false, true}) {
    chip.restart();
    chip.quirks.early_bytes = early;
    listen();
    send("ZCZC-CIV-EQW-000000-", 500);
    CHECK(ask(SAME)[3] == (early ? 12 : 0));
  }
}

TEST_CASE_FIXTURE(Bus, "bursts merge until the buffer is cleared, which NNNN does not do") {
  listen();
  send("ZCZC-A-LONG-HEADER-", 1000);
  const int first = ask(SAME)[3];
  CHECK((first >= 15 + 6 && first <= 15 + 9));
  send("NNNN", 1000);
  send("ZCZC-B", 1000);
  CHECK(ask(SAME)[3] == first);
  ask(CLEAR);
  CHECK(ask(SAME)[3] == 0);
}

TEST_CASE_FIXTURE(Bus, "clearing in mid-burst loses the burst") {
  listen();
  send("ZCZC-CIV-EQW-000000-", 200);
  ask(CLEAR, 1000);
  CHECK(ask(SAME)[1] == 0);
}
