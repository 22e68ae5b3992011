#include "vm/runtime.hpp"

#include <utility>

#include "vm/globals.hpp"
#include "vm/stream_settings.hpp"
#include "vm/tables.hpp"

namespace hawk::vm {

Runtime::Runtime(std::shared_ptr<const Program> program, io::Host& host, RuntimeOptions options) try
    : program_(std::move(program)),
      options_(std::move(options)),
      host_(host),
      heap_(options_.memory_limit, options_.allocator),
      context_(heap_, interrupt_, program_->settings),
      stack_(*program_, heap_),
      record_(context_),
      regexes_(context_, program_->literals->regexes),
      splitter_(context_, regexes_),
      separators_(*this),
      input_(*this),
      output_(*this),
      calls_(*this),
      executor_(*this),
      progress_(*this) {
  if (context_.fawk) heap_.use_typed_keys();
  stack_.limit_depth(options_.call_depth_limit);
  if (options_.non_decimal_data) context_.use_non_decimal_data();
  if (options_.use_lc_numeric) context_.use_locale_point();
  initialise_specials(*this);
  for (const Module* extension : program_->extensions) {
    if (extension->start != nullptr) extension->start(*this);
  }
  if (options_.tables.any()) tables_ = std::make_unique<Tables>(*this);
} catch (...) {
  throw current_error();
}

Runtime::~Runtime() = default;

streams::StreamTable& Runtime::make_streams() {
  streams_ = std::make_unique<streams::StreamTable>(host_, &heap_,
                                                    [this] { return command_options(*this); });
  streams_->consult(stream_wishes(*this));
  if (options_.decompresses)
    streams_->decompress({options_.decompression_threads, &heap_, &interrupt_});
  if (options_.input_encoding) streams_->set_input_encoding(*options_.input_encoding);
  if (options_.output_encoding) streams_->set_output_encoding(*options_.output_encoding);
  if (options_.unbuffered_output) streams_->standard_output().set_threshold(0);
  for (const Module* extension : program_->extensions) {
    if (extension->add_parsers != nullptr) extension->add_parsers(*this, streams_->parsers());
  }
  return *streams_;
}

}  // namespace hawk::vm
