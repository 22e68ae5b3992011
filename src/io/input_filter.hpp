// An input that stands before another, and leaves to it whatever a subclass does not override.
#pragma once

#include <memory>
#include <utility>

#include "io/stream.hpp"

namespace hawk::io {

class InputFilter : public Stream {
 public:
  // `inner` must outlive this, unless it is then given to own().
  explicit InputFilter(Stream& inner) : inner_(inner) {}
  void own(std::unique_ptr<Stream> inner) { owned_ = std::move(inner); }

  int close() override { return inner_.close(); }
  bool would_block() override { return inner_.would_block(); }
  bool is_terminal() override { return inner_.is_terminal(); }
  bool is_regular_file() override { return inner_.is_regular_file(); }
  void expect_bulk() override { inner_.expect_bulk(); }
  [[nodiscard]] int descriptor() const override { return inner_.descriptor(); }
  void set_timeouts(const Timeouts& timeouts) override { inner_.set_timeouts(timeouts); }

 protected:
  [[nodiscard]] Stream& inner() const { return inner_; }

 private:
  std::unique_ptr<Stream> owned_;
  Stream& inner_;
};

}  // namespace hawk::io
