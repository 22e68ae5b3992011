// Rough byte frequencies of what awk reads: prose, logs and tables.
#include "regex/byte_set.hpp"

#include <string_view>

namespace hawk::regex {
namespace {

constexpr auto byte_frequencies = [] {
  std::array<float, 256> weights{};
  const auto weigh = [&](std::string_view bytes, float weight) {
    for (const char byte : bytes) weights[static_cast<std::uint8_t>(byte)] = weight;
  };
  for (unsigned byte = 0; byte < weights.size(); ++byte) {
    weights[byte] = byte >= ' ' && byte <= '~' ? 3.0F : 0.2F;
  }
  weigh(" ", 120);
  weigh("etao", 55);
  weigh("insr01", 40);
  weigh("hldcum2.,", 22);
  weigh("fpgwyb3456789/-:\"\t\n", 12);
  weigh("vk_=", 6);
  float total = 0;
  for (const float weight : weights) total += weight;
  for (float& weight : weights) weight /= total;
  return weights;
}();

}  // namespace

float frequency(const ByteSet& set) {
  float sum = 0;
  set.for_each([&](unsigned byte) { sum += byte_frequencies[byte]; });
  return sum;
}

}  // namespace hawk::regex
