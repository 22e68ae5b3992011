// The text of an input that may be compressed. Its first bytes tell, and one that is not compressed
// passes straight through.
//
// Where the data is cut short or corrupt, read() first hands out what came before, and from then on
// throws io::Undecodable.
#pragma once

#include <memory>
#include <string>

#include "compression/options.hpp"
#include "io/input_filter.hpp"

namespace hawk::compression {

class Pump;

class DecompressedStream final : public io::InputFilter {
 public:
  // `subject` is how errors name it, as for describe_failure().
  DecompressedStream(io::Stream& inner, std::string subject, const Options& options);
  ~DecompressedStream() override;

  std::size_t read(std::span<char> into) override;
  bool would_block() override;
  io::RandomAccess* random_access() override;

  // Whether it is known that read() gives just what the inner stream does.
  [[nodiscard]] bool is_plain() const { return is_plain_ && start_.empty() && !at_end_; }
  // Leaves no thread behind, as fork() needs. Reading may go on.
  void rest();

 private:
  std::string subject_;
  Options options_;
  std::string start_;  // read, and too short to tell by, or not yet handed out
  bool is_plain_ = false;
  bool at_end_ = false;  // and that is yet to be told
  std::unique_ptr<Pump> pump_;
};

}  // namespace hawk::compression
