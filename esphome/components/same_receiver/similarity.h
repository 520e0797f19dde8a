#pragma once

#include "header.h"

// Whether two bursts carry one message. Noise is common, and one message cutting into another is rare.
namespace esphome::same_receiver {

/// Whether the later burst differs from the earlier by more than noise explains.
bool different_messages(const Burst &earlier, const Burst &later);

/// Whether the later burst, or its start, differs only in a few characters that the chip doubts more than the
/// earlier's.
bool doubtful_copy(const Burst &earlier, const Burst &later, const Header &later_header);

}  // namespace esphome::same_receiver
