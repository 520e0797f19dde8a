#include "settings.h"

#include "bit_packing.h"
#include "event_codes.h"

namespace esphome::same_receiver {

namespace {

// The test period for the US, in minutes. A weekly test there may be postponed by two days.
constexpr uint16_t NINE_DAYS = 9 * 24 * 60;

template<size_t LENGTH> void write_list(BitWriter &out, const CodeList<LENGTH> &list) {
  out.write(list.size(), 8);
  for (size_t i = 0; i < list.size(); i++)
    out.write_text(list[i].data());
}

template<size_t LENGTH> void read_list(BitReader &in, CodeList<LENGTH> &list) {
  for (uint32_t count = in.read(8); count > 0; count--) {
    std::array<char, LENGTH> code;
    in.read_text(code);
    list.add({code.data(), LENGTH});
  }
}

}  // namespace

Settings Settings::defaults(Country country) {
  Settings settings;
  if (country == Country::UNITED_STATES) {
    settings.seismic = false;
    settings.weekly_period = NINE_DAYS;
  }
  return settings;
}

Settings Settings::decode(const Payload &payload) {
  BitReader in(payload);
  Settings settings;
  settings.channel = in.read(8);
  settings.muted = in.read(8) != 0;
  settings.volume = in.read(8);
  settings.relay = static_cast<RelayMode>(in.read(8));
  settings.seismic = in.read(8) != 0;
  settings.weekly_period = in.read(16);
  settings.monthly_period = in.read(16);
  read_list(in, settings.areas);
  read_list(in, settings.events);
  return settings;
}

Payload Settings::encode() const {
  Payload payload{};
  BitWriter out(payload);
  out.write(this->channel, 8);
  out.write(this->muted, 8);
  out.write(this->volume, 8);
  out.write(static_cast<uint8_t>(this->relay), 8);
  out.write(this->seismic, 8);
  out.write(this->weekly_period, 16);
  out.write(this->monthly_period, 16);
  write_list(out, this->areas);
  write_list(out, this->events);
  return payload;
}

bool Settings::covers(const Header &header) const {
  for (size_t sent = 0; sent < header.area_count(); sent++) {
    for (size_t wanted = 0; wanted < this->areas.size(); wanted++) {
      if (area_matches(this->areas[wanted].data(), header.area(sent)))
        return true;
    }
  }
  return header.area_count() > 0 && this->areas.size() == 0;
}

Outcome Settings::outcome_of(const Header &header) const {
  if (!this->covers(header))
    return Outcome::OTHER_AREA;
  if (is_test(header.event()))
    return Outcome::TEST;
  if (is_control(header.event()))
    return Outcome::CONTROL;
  const bool wanted =
      this->events.size() == 0 || this->events.contains(header.event()) || header.event() == NATIONAL_EMERGENCY_CODE;
  return wanted ? Outcome::ALERT : Outcome::OTHER_EVENT;
}

}  // namespace esphome::same_receiver
