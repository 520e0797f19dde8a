#pragma once

#include <cstddef>
#include <cstdint>

// The chip's commands and properties, by their names in AN332, the Si47xx programming guide.
namespace esphome::si4707 {

constexpr uint8_t POWER_UP = 0x01;
constexpr uint8_t GET_REV = 0x10;
constexpr uint8_t SET_PROPERTY = 0x12;
constexpr uint8_t GET_INT_STATUS = 0x14;
constexpr uint8_t WB_TUNE_FREQ = 0x50;
constexpr uint8_t WB_TUNE_STATUS = 0x52;
constexpr uint8_t WB_RSQ_STATUS = 0x53;
constexpr uint8_t WB_SAME_STATUS = 0x54;
constexpr uint8_t WB_ASQ_STATUS = 0x55;

constexpr uint16_t GPO_IEN = 0x0001;
constexpr uint16_t RX_VOLUME = 0x4000;
constexpr uint16_t RX_HARD_MUTE = 0x4001;
constexpr uint16_t WB_SAME_INTERRUPT_SOURCE = 0x5500;

// Arguments of the commands, and values of the properties.
constexpr uint8_t WEATHER_BAND_WITH_CRYSTAL = 0x13;
constexpr uint8_t GPO2OEN = 0x40;
constexpr uint8_t ANALOG_AUDIO = 0x05;
constexpr uint8_t INTACK = 0x01;
constexpr uint8_t CLRBUF = 0x02;
constexpr uint16_t PULSE_ON_EVERY_SAME_INTERRUPT = 0x0404;
constexpr uint16_t MUTE_BOTH_OUTPUTS = 0x0003;

// The status byte, which begins every reply.
constexpr uint8_t CTS = 0x80;
constexpr uint8_t ERR = 0x40;
constexpr uint8_t STCINT = 0x01;

// The flags of WB_SAME_STATUS, and of WB_SAME_INTERRUPT_SOURCE.
constexpr uint8_t HDRRDY = 0x01;
constexpr uint8_t PREDET = 0x02;
constexpr uint8_t SOMDET = 0x04;
constexpr uint8_t EOMDET = 0x08;
constexpr uint8_t SAME_FLAGS = HDRRDY | PREDET | SOMDET | EOMDET;

// The SAME decoder's states.
constexpr uint8_t STATE_IDLE = 0;
constexpr uint8_t STATE_PREAMBLE = 1;
constexpr uint8_t STATE_HEADER = 2;
constexpr uint8_t STATE_FINISHED = 3;

// The chip's addresses, with its SEN pin high and low.
constexpr uint8_t ADDRESS_SEN_HIGH = 0x63;
constexpr uint8_t ADDRESS_SEN_LOW = 0x11;

// What GET_REV answers on an Si4707.
constexpr uint8_t PART_NUMBER = 7;
// The length of the reply to WB_SAME_STATUS.
constexpr size_t LONGEST_REPLY = 14;

}  // namespace esphome::si4707
