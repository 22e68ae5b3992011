// Makes Programs of the bytecode that literals leave in the host's executable.
#include <memory>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "api/access.hpp"
#include "api/literal/awk_natives.hpp"
#include "hawk/compiler/codegen/generate.hpp"
#include "hawk/compiler/syntax/awk_hpp_parser.hpp"
#include "hawk/static_program.hpp"
#include "vm/program.hpp"

namespace hawk::detail {
namespace {

using compiler::Bytecode;
using compiler::Image;

constexpr std::string_view file_name = "<literal>";

template <typename Item>
std::vector<Item> copy_of(std::span<const Item> items) {
  return {items.begin(), items.end()};
}

// The source is kept only to show it in errors.
std::vector<compiler::SourceFile> files_of(const Image& image) {
  std::vector<compiler::SourceFile> files(1);
  files[0].name = compiler::join(file_name);
  files[0].text = compiler::join(image.source);
  return files;
}

Bytecode thaw(const Image& image) {
  return {.code = copy_of(image.code),
          .positions = copy_of(image.positions),
          .lists = copy_of(image.lists),
          .constants = copy_of(image.constants),
          .routines = copy_of(image.routines),
          .natives = copy_of(image.natives),
          .globals = copy_of(image.globals),
          .texts = image.texts.unpack(),
          .files = files_of(image),
          .summary = image.summary,
          .error = {}};
}

Bytecode recompile_awk(const Image& image) {
  compiler::Tree tree = compiler::awk_hpp::parse(image.source);
  tree.files = files_of(image);
  return compiler::generate(std::move(tree), true);
}

}  // namespace

Program link_hawk_image(const Image& image, const Compiler* natives) {
  if (image.format == compiler::image_format) {
    return api::translating_errors([&] { return link(thaw(image), natives); });
  }
  return natives != nullptr ? natives->compile(image.source, file_name)
                            : Program(image.source, file_name);
}

// The language has no calls, so of a Compiler only the confinement matters.
Program link_awk_image(const Image& image, const Compiler* natives) {
  return api::translating_errors([&] {
    return Access::program(
        std::make_shared<const vm::Program>(
            image.format == compiler::image_format ? thaw(image) : recompile_awk(image),
            api::awk_literal_library()),
        natives);
  });
}

}  // namespace hawk::detail
