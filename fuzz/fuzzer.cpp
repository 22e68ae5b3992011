// libFuzzer's way in. HAWK_FUZZ_TARGET names the target.
#include <cstdint>

#include "target.hpp"

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace hawk::fuzz;
  static const Target* const target = [] {
    const char* name = std::getenv("HAWK_FUZZ_TARGET");
    require(name != nullptr);
    return std::ranges::find(targets, name, &Target::name);
  }();
  require(target != std::end(targets));
  target->test(Input({reinterpret_cast<const char*>(data), size}));
  return 0;
}
