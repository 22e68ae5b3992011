// What a "..."_hawk or "..."_awk literal is. Part of <hawk/literal.hpp> and <awk.hpp>.
#pragma once

#include <string>
#include <string_view>

#include "hawk/compiler/image.hpp"
#include "hawk/hawk.hpp"

namespace hawk {

namespace detail {

// The natives are those of the language, and the functions of `natives` if that is given.
HAWK_API Program link_hawk_image(const compiler::Image& image, const Compiler* natives);
HAWK_API Program link_awk_image(const compiler::Image& image, const Compiler* natives);

using ImageLinker = Program (*)(const compiler::Image& image, const Compiler* natives);

// If linking throws, the next use tries again.
template <const compiler::Image& Image, ImageLinker Link>
const Program& linked_once() {
  static const Program program = Link(Image, nullptr);
  return program;
}

}  // namespace detail

// Bytecode in the executable. It is linked at its first use, which any thread may make.
class StaticProgram {
 public:
  template <const compiler::Image& Image, detail::ImageLinker Link>
  static consteval StaticProgram of() {
    return {Image, Link, detail::linked_once<Image, Link>};
  }

  [[nodiscard]] const Program& program() const { return linked_(); }
  operator Program() const { return program(); }

  // A new Program, which can also call the functions that `natives` defines.
  [[nodiscard]] Program link(const Compiler& natives) const { return link_(*image_, &natives); }

  // Runs it over `input` in a Runtime of its own, and returns the output.
  friend std::string operator|(std::string_view input, const StaticProgram& literal) {
    return literal.program().run(input);
  }

 private:
  constexpr StaticProgram(const compiler::Image& image, detail::ImageLinker linker,
                          const Program& (*linked)())
      : image_(&image), link_(linker), linked_(linked) {}

  const compiler::Image* image_;
  detail::ImageLinker link_;
  const Program& (*linked_)();
};

}  // namespace hawk
