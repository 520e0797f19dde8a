#include <doctest/doctest.h>

#include <string>

#include "esphome/components/same_receiver/report_frame.h"
#include "esphome/components/same_receiver/report_line.h"
#include "esphome/components/same_receiver/serial_queue.h"

using namespace esphome::same_receiver;

namespace {

std::string drain(SerialQueue &queue, size_t room) {
  std::string sent;
  while (!queue.empty()) {
    const auto bytes = queue.pop(room);
    REQUIRE(bytes.size() <= room);
    sent.append(bytes.begin(), bytes.end());
  }
  return sent;
}

}  // namespace

TEST_CASE("a slow serial port gets every line whole, round and round the queue") {
  SerialQueue queue;
  for (int i = 0; i < 1000; i++) {
    const std::string line = "SCAN_CHANNEL," + std::to_string(i);
    queue.push(line);
    REQUIRE(queue.pop(0).empty());
    REQUIRE(drain(queue, 7) == line + "\r\n");
  }
}

TEST_CASE("a full queue drops whole lines, and recovers") {
  SerialQueue queue;
  for (int i = 0; i < 10; i++)
    queue.push(std::string(998, 'x'));
  CHECK(drain(queue, 128).size() == 3000);
  queue.push("RUN");
  CHECK(drain(queue, 128) == "RUN\r\n");
}

TEST_CASE("frames are counted, and say when the next line needs another") {
  ReportFrame frame;
  CHECK(frame.take().empty());
  frame.add("A");
  frame.add("B");
  CHECK(frame.take() == "1\nA\nB");

  const std::string longest(ReportLine::MAX_LENGTH, 'x');
  while (frame.fits(longest))
    frame.add(longest);
  CHECK(frame.take() == "2\n" + longest + "\n" + longest);
}
