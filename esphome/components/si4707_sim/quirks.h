#pragma once

#include <string_view>
#include <utility>

namespace esphome::si4707_sim {

/// One switch for each thing that the chip's documents leave open. The driver must work with any of them either way.
struct Quirks {
  /// A header's bytes can be read as they arrive. Otherwise they appear once the burst is over.
  bool early_bytes{false};
  /// The reply to CLRBUF shows the cleared buffer. Otherwise it shows the old contents.
  bool clear_before_reply{false};
  /// CLRBUF loses a burst from its first bit on. Otherwise it does so only once the preamble has been detected.
  bool clear_loses_preamble{false};
  /// Bursts merge bit by bit. Otherwise the most confident byte wins, and the newest wins a tie.
  bool merge_bits{false};
  /// MSGLEN wraps to 0 after 255. Otherwise it stays at 255.
  bool length_wraps{false};
  /// WB_SAME_STATUS takes 8 ms instead of 0.3 ms.
  bool slow_same_status{false};
  /// The chip hangs until a reset after an unknown command, a command while it is busy, or POWER_UP while it runs.
  bool misuse_hangs{false};
  /// A chip that gets any command but POWER_UP while powered down falls silent. With this switch, a silent chip does
  /// not even acknowledge its address.
  bool silence_nacks{false};
  /// POWER_UP revives a silent chip. Otherwise only a reset does.
  bool power_up_revives{false};
  /// The noise after a header is printable and of any confidence, with no zeros before it.
  bool printable_tail{false};
  /// Byte R8 of every reply reads as zero, as in one known installation. That loses every eighth character of a header.
  bool loses_r8{false};
  /// A flag rises 1 ms after the decoder's state has changed. Otherwise both change at once.
  bool flags_trail{false};
  /// A burst whose ZCZC is damaged is flagged as an end of message. Otherwise it raises no flag after its preamble.
  bool damaged_header_ends{false};
  /// The SEN pin is low, so the chip's address is 0x11. Otherwise it is 0x63.
  bool sen_low{false};

  /// Sets a switch by its name. Returns false for an unknown name.
  bool set(std::string_view name, bool on) {
    const std::pair<std::string_view, bool &> switches[] = {
        {"early_bytes", this->early_bytes},
        {"clear_before_reply", this->clear_before_reply},
        {"clear_loses_preamble", this->clear_loses_preamble},
        {"merge_bits", this->merge_bits},
        {"length_wraps", this->length_wraps},
        {"slow_same_status", this->slow_same_status},
        {"misuse_hangs", this->misuse_hangs},
        {"silence_nacks", this->silence_nacks},
        {"power_up_revives", this->power_up_revives},
        {"printable_tail", this->printable_tail},
        {"loses_r8", this->loses_r8},
        {"flags_trail", this->flags_trail},
        {"damaged_header_ends", this->damaged_header_ends},
        {"sen_low", this->sen_low},
    };
    for (const auto &[known, position] : switches) {
      if (known == name) {
        position = on;
        return true;
      }
    }
    return false;
  }
};

}  // namespace esphome::si4707_sim
