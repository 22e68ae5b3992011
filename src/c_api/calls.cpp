// Calls from C into the script, by the host or from within a native function.
#include <array>
#include <memory_resource>
#include <span>
#include <vector>

#include "c_api/context.hpp"

namespace hawk::api {
namespace {

// Calls use(values), where values[index] is make(index). A few need no allocation.
template <typename Make, typename Use>
Value with_arguments(hawk_rtx_t& rtx, std::size_t count, Make make, Use use) {
  std::array<Value, 4> few;
  std::pmr::vector<Value> many(count > few.size() ? count : 0, &rtx.context.heap);
  const std::span<Value> values(many.empty() ? few.data() : many.data(), count);
  for (std::size_t index = 0; index < count; ++index) values[index] = make(index);
  return use(values);
}

Value call_from_native(hawk_rtx_t& rtx, const Value& callee, std::span<Value> arguments) {
  if (rtx.frame->leaving) return {};
  try {
    rtx.context.interrupt.poll();
    return rtx.runtime.calls().call(callee, arguments);
  } catch (const vm::Leaving& leaving) {
    rtx.frame->leaving = leaving.outcome;
    return {};
  }
}

template <typename Make>
hawk_val_t* call(hawk_rtx_t& rtx, hawk_fun_t* function, std::size_t count, Make make) {
  if (function == nullptr) {
    if (rtx.error.number() != HAWK_EFUNNF) rtx.error.set(HAWK_EFUNNF);
    hawk_rtx_errortohawk(&rtx, rtx.hawk);
    return nullptr;
  }
  const Value callee = Value::function(*reinterpret_cast<const vm::Function*>(function));
  if (rtx.frame == nullptr || rtx.in_stream_handler) {
    return run_for_host(rtx, [&] {
      return with_arguments(rtx, count, make, [&](std::span<Value> values) {
        return call_from_host(rtx.runtime, callee, values);
      });
    });
  }
  return rtx.guard<hawk_val_t*>(nullptr, [&] {
    hawk_val_t* result = rtx.handles.make(rtx.runtime.guarded([&] {
      return with_arguments(rtx, count, make, [&](std::span<Value> values) {
        return call_from_native(rtx, callee, values);
      });
    }));
    rtx.handles.retain(result);
    return result;
  });
}

}  // namespace

Value result_of_exit(vm::Runtime& runtime) {
  const Value& given = runtime.progress().exit_value();
  const bool zero =
      given.is_integer() ? given.as_integer() == 0 : given.is_float() && given.as_float() == 0;
  return zero ? Value() : given;
}

Value call_from_host(vm::Runtime& runtime, const Value& callee, std::span<Value> arguments) {
  Value result;
  try {
    runtime.progress().initialise();
    result = runtime.calls().call_from_host(callee, arguments);
  } catch (...) {
    runtime.flush();
    throw;
  }
  runtime.flush();
  return runtime.progress().exited() ? result_of_exit(runtime) : result;
}

}  // namespace hawk::api

using namespace hawk::api;

hawk_fun_t* hawk_rtx_findfunwithbcstr(hawk_rtx_t* rtx, const hawk_bch_t* name) {
  const hawk::vm::Function* function = rtx->runtime.program().find_function(name);
  if (function == nullptr) {
    hawk_rtx_seterrbfmt(rtx, nullptr, HAWK_EFUNNF, "the function '%s' is not defined", name);
  }
  return reinterpret_cast<hawk_fun_t*>(const_cast<hawk::vm::Function*>(function));
}

hawk_val_t* hawk_rtx_callfun(hawk_rtx_t* rtx, hawk_fun_t* fun, hawk_val_t* args[],
                             hawk_oow_t nargs) {
  return call(*rtx, fun, nargs, [&](std::size_t index) { return Handles::value_of(args[index]); });
}

hawk_val_t* hawk_rtx_callwithbcstr(hawk_rtx_t* rtx, const hawk_bch_t* name, hawk_val_t* args[],
                                   hawk_oow_t nargs) {
  return hawk_rtx_callfun(rtx, hawk_rtx_findfunwithbcstr(rtx, name), args, nargs);
}

hawk_val_t* hawk_rtx_callwithbcstrarr(hawk_rtx_t* rtx, const hawk_bch_t* name,
                                      const hawk_bch_t* args[], hawk_oow_t nargs) {
  return call(*rtx, hawk_rtx_findfunwithbcstr(rtx, name), nargs, [&](std::size_t index) {
    return Value::copy_of(rtx->context.heap, args[index], hawk::value::Kind::Input);
  });
}
