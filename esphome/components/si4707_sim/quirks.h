#pragma once

#include <string_view>
#include <utility>

namespace esphome::si4707_sim {

/// One switch for each thing that the chip's documents leave open. The driver must work with any of them either way.
struct Quirks {
  /// A header's bytes can be read as they arrive, and not only once the burst is over.
  bool early_bytes{false};
  /// The reply to CLRBUF shows the cleared buffer, and not the old one.
  bool clear_before_reply{false};
  /// CLRBUF loses a burst from its first bit on, and not only once its preamble has been seen.
  bool clear_loses_preamble{false};
  /// Bursts merge bit by bit. Otherwise the most confident byte wins, and of equals the newest.
  bool merge_bits{false};
  /// MSGLEN wraps after 255, and does not stay there.
  bool length_wraps{false};
  /// WB_SAME_STATUS takes 8 ms, and not 0.3 ms.
  bool slow_same_status{false};
  /// A command that is unknown, or sent while the chip is busy, or POWER_UP while it runs, hangs it until a reset.
  bool misuse_hangs{false};
  /// A chip that has fallen silent does not even acknowledge its address.
  bool silence_nacks{false};
  /// POWER_UP ends that silence, and not only a reset.
  bool power_up_revives{false};
  /// The noise after a header is printable and of any confidence, with no zeros before it.
  bool printable_tail{false};
  /// Byte R8 of every reply reads as zero, as it does on one known set-up.
  bool loses_r8{false};

  /// Returns whether there is such a switch.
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
