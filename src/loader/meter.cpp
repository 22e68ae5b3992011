#include "loader/meter.hpp"

#include "ops/fault.hpp"

namespace hawk::loader {
namespace {

// Measured on programs that consist of one construct, at the peak of compiling them.
constexpr std::size_t cost_of_byte = 64;
constexpr std::size_t cost_of_node = 192;

}  // namespace

Meter::Meter(std::size_t bytes, double seconds) : most_bytes_(bytes), most_seconds_(seconds) {}

void Meter::check_room(std::size_t more) const {
  if (most_bytes_ != 0 && more > most_bytes_ - used_) {
    throw ops::Fault(ErrorCode::Memory, "the memory limit for compiling is reached");
  }
  const auto elapsed = [&] {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  };
  if (most_seconds_ > 0 && elapsed() > most_seconds_) {
    throw ops::Fault(ErrorCode::TimeLimit, "the time limit for compiling is reached");
  }
}

void Meter::charge_text(std::size_t size) {
  check_room(size * cost_of_byte);
  used_ += size * cost_of_byte;
}

// A program may be read again, into a new tree.
void Meter::reach_nodes(std::size_t count) {
  const std::size_t more = count > nodes_ ? count - nodes_ : 0;
  check_room(more * cost_of_node);
  used_ += more * cost_of_node;
  nodes_ += more;
}

void* Meter::do_allocate(std::size_t size, std::size_t alignment) {
  check_room(size);
  void* const block = std::pmr::new_delete_resource()->allocate(size, alignment);
  used_ += size;
  return block;
}

void Meter::do_deallocate(void* block, std::size_t size, std::size_t alignment) {
  std::pmr::new_delete_resource()->deallocate(block, size, alignment);
  used_ -= size;
}

}  // namespace hawk::loader
