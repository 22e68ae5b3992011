// Calls from a script into C.
#include "c_api/natives.hpp"

#include <algorithm>
#include <bit>
#include <new>

#include "c_api/context.hpp"
#include "text/quoted.hpp"

namespace hawk::api {
namespace {

// Makes a frame the context's innermost, with a scope for its values.
class ActiveFrame : public Frame {
 public:
  explicit ActiveFrame(hawk_rtx_t& rtx)
      : rtx_(rtx), scope_(rtx.handles), outer_(std::exchange(rtx.frame, this)) {
    first_argument = rtx.arguments.size();
  }
  ActiveFrame(const ActiveFrame&) = delete;
  ActiveFrame& operator=(const ActiveFrame&) = delete;
  ~ActiveFrame() {
    rtx_.arguments.erase(rtx_.arguments.begin() + first_argument, rtx_.arguments.end());
    rtx_.frame = outer_;
  }

 private:
  hawk_rtx_t& rtx_;
  Handles::Scope scope_;
  Frame* outer_;
};

// `serial` is the error's from before the C code ran.
[[noreturn]] void fail(hawk_rtx_t& rtx, unsigned serial, const std::string& what_failed) {
  const Frame& frame = *rtx.frame;
  if (frame.failure && frame.failure_serial == rtx.error.serial()) {
    std::rethrow_exception(frame.failure);
  }
  if (frame.read_failed) throw std::bad_alloc();
  if (rtx.error.serial() == serial || rtx.error.number() == HAWK_ENOERR) {
    rtx.error.set(HAWK_EOTHER, what_failed + " failed");
  }
  const hawk_errnum_t number = rtx.error.number();
  throw ops::Fault(number == HAWK_ENOMEM  ? ErrorCode::Memory
                   : number == HAWK_EPERM ? ErrorCode::Denied
                                          : ErrorCode::Runtime,
                   rtx.error.message());
}

void initialise_module(hawk_rtx_t& rtx, const hawk_fnc_t& function) {
  hawk_mod_t* module = function.info.mod;
  if (rtx.hawk == nullptr) rtx.hawk = function.hawk;
  const ActiveFrame frame(rtx);
  const unsigned serial = rtx.error.serial();
  if (module->init != nullptr && module->init(module, &rtx) < 0) {
    hawk_rtx_setmoddata(&rtx, module, nullptr, nullptr);
    fail(rtx, serial, "starting the module of " + text::quoted(function.name));
  }
  rtx.data_of(*module).initialised = true;
}

Value call_c_function(vm::NativeCall& call) {
  const auto& function = *static_cast<const hawk_fnc_t*>(call.native.data);
  auto& rtx = function.info.mod != nullptr ? call.runtime.state<hawk_rtx_t>()
                                           : ContextHost::context_of(call.runtime);
  if (function.info.mod != nullptr && !rtx.data_of(*function.info.mod).initialised) [[unlikely]] {
    initialise_module(rtx, function);
  }

  ActiveFrame frame(rtx);
  const std::size_t count = frame.argument_count = call.size();
  const std::uint64_t outputs = call.native.outputs;
  for (std::size_t index = 0; index < count; ++index) {
    Value argument = call[index].owned(call.context.heap);
    rtx.arguments.push_back(index < 64 && (outputs & vm::argument_bit(index)) != 0
                                ? rtx.handles.lend_reference(std::move(argument))
                                : rtx.handles.lend(std::move(argument)));
  }

  const unsigned serial = rtx.error.serial();
  const int status = function.implementation(&rtx, &function.info);
  if (frame.leaving) [[unlikely]] {
    throw vm::Leaving{*frame.leaving};
  }
  if (status < 0 || frame.result_failed) [[unlikely]] {
    fail(rtx, serial, "the function " + text::quoted(function.name));
  }
  call.context.interrupt.poll();

  for (std::uint64_t rest = outputs; rest != 0; rest &= rest - 1) {
    const std::size_t index = std::countr_zero(rest);
    if (index >= count) break;
    const hawk_val_t& reference = *rtx.arguments[frame.first_argument + index];
    if (reference.is_assigned) call.output(index) = reference.value;
  }
  return std::move(frame.result);
}

// The arguments whose letter in `spec` is among `letters`.
std::uint64_t mask_of(std::string_view spec, std::string_view letters) {
  std::uint64_t mask = 0;
  for (std::size_t index = 0; index < 64 && !spec.empty(); ++index) {
    const char letter = spec[std::min(index, spec.size() - 1)];
    if (letters.find(letter) != std::string_view::npos) mask |= vm::argument_bit(index);
  }
  return mask;
}

std::uint16_t clamped(hawk_oow_t count) { return std::min<hawk_oow_t>(count, vm::any_number); }

}  // namespace

bool is_identifier(std::string_view name) {
  const auto is_digit = [](char byte) { return byte >= '0' && byte <= '9'; };
  return !name.empty() && !is_digit(name[0]) && std::ranges::all_of(name, [&](char byte) {
    return byte == '_' || is_digit(byte) || ((byte | 0x20) >= 'a' && (byte | 0x20) <= 'z');
  });
}

}  // namespace hawk::api

using namespace hawk::api;

hawk_fnc_t::hawk_fnc_t(std::string_view member, const hawk_fnc_spec_t& spec, hawk_mod_t* module,
                       hawk_t* interpreter)
    : name(member),
      info{{name.data(), name.size()}, module},
      implementation(spec.impl),
      needed_traits(spec.trait),
      hawk(interpreter),
      native{name, clamped(spec.arg.min), clamped(spec.arg.max), call_c_function} {
  const std::string_view letters = spec.arg.spec != nullptr ? spec.arg.spec : "";
  if (spec.impl == nullptr || spec.arg.min > spec.arg.max ||
      letters.find_first_not_of("vrRx") != std::string_view::npos) {
    throw NumberedError(HAWK_EINVAL, "the function " + hawk::text::quoted(name) +
                                         " needs an implementation, a minimum not above its "
                                         "maximum, and no letters but v, r, R and x");
  }
  native.outputs = mask_of(letters, "rR");
  native.regexes = mask_of(letters, "x");
  native.needs = module != nullptr ? hawk::vm::Capability::modules : 0;
  native.data = this;
}

hawk_oow_t hawk_rtx_getnargs(hawk_rtx_t* rtx) {
  return rtx->frame != nullptr ? rtx->frame->argument_count : 0;
}

hawk_val_t* hawk_rtx_getarg(hawk_rtx_t* rtx, hawk_oow_t index) {
  if (index >= hawk_rtx_getnargs(rtx)) return Handles::nil();
  return rtx->arguments[rtx->frame->first_argument + index];
}

void hawk_rtx_setretval(hawk_rtx_t* rtx, hawk_val_t* value) {
  Frame* frame = rtx->frame;
  if (frame == nullptr) return;
  frame->result = Handles::value_of(value);
  frame->result_failed =
      rtx->guard<hawk_val_t*>(nullptr, [&] { return rtx->handles.hold(value); }) == nullptr ||
      frame->read_failed;
}

hawk_val_t* hawk_rtx_getrefval(hawk_rtx_t* rtx, hawk_val_ref_t* ref) {
  auto* reference = reinterpret_cast<hawk_val_t*>(ref);
  if (!Handles::is_reference(reference) || !rtx->handles.in_scope()) return reference;
  return rtx->guard<hawk_val_t*>(nullptr, [&] { return rtx->handles.lend(reference->value); });
}

int hawk_rtx_setrefval(hawk_rtx_t* rtx, hawk_val_ref_t* ref, hawk_val_t* value) {
  if (value == nullptr) return -1;
  return rtx->guard(-1, [&] {
    auto* reference = reinterpret_cast<hawk_val_t*>(ref);
    if (!Handles::is_reference(reference) || !rtx->handles.in_scope()) {
      throw NumberedError(HAWK_EINVAL, "the value is not a reference to an argument");
    }
    reference->value = Handles::value_of(rtx->handles.hold(value));
    reference->derived.reset();
    reference->is_assigned = true;
    return 0;
  });
}
