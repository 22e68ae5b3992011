// The interpreter: one handler for each instruction, each jumping straight to the next.
//
// A handler does inline only what is common and short, such as integers, floats and the dense
// part of a map; the rule in full is written once, in ops/. A handler must read its inputs before
// it writes its output, which may be one of them, and no object with a destructor may be alive
// when it jumps.
#include <cmath>
#include <functional>
#include <string>

#include "hawk/compiler/ast.hpp"
#include "ops/arithmetic.hpp"
#include "ops/compare.hpp"
#include "ops/convert.hpp"
#include "ops/elements.hpp"
#include "ops/fault.hpp"
#include "ops/strings.hpp"
#include "value/array.hpp"
#include "value/map.hpp"
#include "vm/runtime.hpp"

namespace hawk::vm {
namespace {

using compiler::Operator;
using ops::Context;
using text::Number;

#define HAWK_INLINE [[gnu::always_inline]] inline

constexpr std::uint8_t short_string = Value::tag_of(Kind::String, Value::inlined_flag);

HAWK_INLINE void set_number(Value& target, Number number) {
  if (number.is_integer) {
    target.set_integer(number.integer());
  } else {
    target.set_float(number.real());
  }
}

HAWK_INLINE double as_double(const Value& number) {
  return number.is_float() ? number.as_float() : static_cast<double>(number.as_integer());
}

[[gnu::noinline]] void copy_slowly(value::Heap& heap, Value& target, const Value& source) {
  target = source.owned(heap);
}

HAWK_INLINE void copy(value::Heap& heap, Value& target, const Value& source) {
  if (source.is_plain()) [[likely]] {
    target.set_plain(source);
  } else {
    copy_slowly(heap, target, source);
  }
}

void lend(value::Heap& heap, Value& target, Value& source) {
  if (source.is_nil()) source = Value::undecided(heap);
  target = source;
}

struct Sum {
  static bool overflows(std::int64_t x, std::int64_t y, std::int64_t* result) {
    return __builtin_add_overflow(x, y, result);
  }
  static double of(double x, double y) { return x + y; }
  static constexpr auto general = ops::add;
};
struct Difference {
  static bool overflows(std::int64_t x, std::int64_t y, std::int64_t* result) {
    return __builtin_sub_overflow(x, y, result);
  }
  static double of(double x, double y) { return x - y; }
  static constexpr auto general = ops::subtract;
};
struct Product {
  static bool overflows(std::int64_t x, std::int64_t y, std::int64_t* result) {
    return __builtin_mul_overflow(x, y, result);
  }
  static double of(double x, double y) { return x * y; }
  static constexpr auto general = ops::multiply;
};

template <typename Operation>
HAWK_INLINE void arithmetic(const Context& context, Value& target, const Value& x, const Value& y) {
  std::int64_t exact = 0;
  if (x.is_integer() && y.is_integer() &&
      !Operation::overflows(x.as_integer(), y.as_integer(), &exact)) [[likely]] {
    target.set_integer(exact);
  } else if (x.is_float() && y.is_float()) [[likely]] {
    target.set_float(Operation::of(x.as_float(), y.as_float()));
  } else if (x.is_number() && y.is_number()) {
    target.set_float(Operation::of(as_double(x), as_double(y)));
  } else {
    set_number(target, Operation::general(context, x, y));
  }
}

Number rare_arithmetic(const Context& context, Operator op, const Value& x, const Value& y) {
  if (op == Operator::Power) return ops::power(context, x, y);
  if (op == Operator::IntegerDivide) return ops::divide_whole(context, x, y);
  const std::int64_t left = ops::to_bits(context, x);
  const std::int64_t right = ops::to_bits(context, y);
  switch (op) {
    case Operator::BitAnd: return Number::of(left & right);
    case Operator::BitOr: return Number::of(left | right);
    case Operator::BitXor: return Number::of(left ^ right);
    case Operator::ShiftLeft: return Number::of(ops::shift_left(left, right));
    default: return Number::of(ops::shift_right(left, right));
  }
}

template <typename Relation>
HAWK_INLINE bool ordered(const Context& context, const Value& x, const Value& y) {
  if (x.is_integer() && y.is_integer()) [[likely]] {
    return Relation()(x.as_integer(), y.as_integer());
  }
  // Numbers that look equal as floats may differ as integers.
  if (x.is_number() && y.is_number() && as_double(x) != as_double(y)) {
    return Relation()(as_double(x), as_double(y));
  }
  const std::partial_ordering order = ops::compare(context, x, y);
  return order < 0 || (order == 0 && Relation()(0, 0));
}

HAWK_INLINE bool equals(const Context& context, const Value& x, const Value& y) {
  if (x.is_integer() && y.is_integer()) [[likely]] {
    return x.as_integer() == y.as_integer();
  }
  if (x.tag() == short_string && y.tag() == short_string && !context.ignore_case) {
    return x.same_words(y);
  }
  return ops::equal(context, x, y);
}

HAWK_INLINE Value* dense_element(const Value& holder, const Value& key) {
  return holder.is_container() && key.is_integer()
             ? holder.container().find_in_run(key.as_integer())
             : nullptr;
}

HAWK_INLINE Value& element(Context& context, Value& holder, const Value& key, bool joined) {
  if (Value* dense = dense_element(holder, key)) [[likely]] {
    return *dense;
  }
  if (holder.is_map() && key.is_text()) return value::Map::of(holder).at(key);
  return ops::element(context, holder, {key, joined});
}

// fawk's &: an array of the variable's offset, or of the container and the key.
Value make_reference(Context& context, const Instruction& code, Value& holder, const Value& key) {
  Value reference = value::Array::make(context.heap);
  if (code.mode != 0) {
    value::Array::of(reference).push(Value::integer(code.b));
  } else {
    value::Array::of(reference).push(holder);
    value::Array::of(reference).push(key);
  }
  return reference;
}

}  // namespace

#define REGISTER(offset) (*reinterpret_cast<Value*>(registers + (offset)))
#define A REGISTER(pc->a)
#define B REGISTER(pc->b)
#define C REGISTER(pc->c)
#define D REGISTER(pc->d)
#define SPECIAL(name) REGISTER(offset_of(index_of(Special::name)))

#define DISPATCH() goto* handlers[static_cast<std::uint16_t>(pc->op)]
#define NEXT() \
  ++pc;        \
  DISPATCH()
#define JUMP_IF(condition)                                                                \
  if (condition) {                                                                        \
    if (interrupt_.requested()) goto halt;                                                \
    pc = reinterpret_cast<const Instruction*>(reinterpret_cast<const char*>(pc) + pc->a); \
    DISPATCH();                                                                           \
  }                                                                                       \
  NEXT()

Outcome Runtime::execute(const Instruction* pc) {
  static const void* const handlers[] = {
#define HAWK_HANDLER(name, a, b, c, d) &&name,
      HAWK_OPCODES(HAWK_HANDLER)
#undef HAWK_HANDLER
  };
  char* const registers = reinterpret_cast<char*>(stack_.registers());

  // clang-format off
  try {
    DISPATCH();

    // Variables.

    Move: copy(heap_, A, B); NEXT();
    Share: A = B; NEXT();
    Lend: lend(heap_, A, B); NEXT();
    RefuseContainer:
      if (A.owned(heap_).is_container()) {
        throw ops::Fault("with flexmap off, an array cannot be assigned, replaced or returned");
      }
      NEXT();
    SpecialChanged: special_changed(static_cast<Special>(pc->a)); NEXT();

    // Numbers.

    Add: arithmetic<Sum>(context_, A, B, C); NEXT();
    Subtract: arithmetic<Difference>(context_, A, B, C); NEXT();
    Multiply: arithmetic<Product>(context_, A, B, C); NEXT();
    Divide: {
      const Value& x = B;
      const Value& y = C;
      if (x.is_integer() && y.is_integer()) {
        if (y.as_integer() > 0 && x.as_integer() % y.as_integer() == 0) {
          A.set_integer(x.as_integer() / y.as_integer());
          NEXT();
        }
      } else if (x.is_number() && y.is_number() && as_double(y) != 0) {
        A.set_float(as_double(x) / as_double(y));
        NEXT();
      }
      set_number(A, ops::divide(context_, x, y));
      NEXT();
    }
    Modulo:
      if (B.is_integer() && C.is_integer() && C.as_integer() > 0) [[likely]] {
        A.set_integer(B.as_integer() % C.as_integer());
      } else {
        set_number(A, ops::modulo(context_, B, C));
      }
      NEXT();
    Arithmetic:
      set_number(A, rare_arithmetic(context_, static_cast<Operator>(pc->mode), B, C));
      NEXT();
    Negate: set_number(A, ops::negate(ops::to_number(context_, B))); NEXT();
    ToNumber: set_number(A, ops::to_number(context_, B)); NEXT();
    Truncate: set_number(A, ops::truncate(ops::to_number(context_, B))); NEXT();
    SquareRoot: A.set_float(std::sqrt(ops::to_double(context_, B))); NEXT();

    // Conditions.

    Not: A.set_integer(!ops::is_true(context_, B)); NEXT();
    Less: A.set_integer(ordered<std::less<>>(context_, B, C)); NEXT();
    LessEqual: A.set_integer(ordered<std::less_equal<>>(context_, B, C)); NEXT();
    Equal: A.set_integer(equals(context_, B, C) ^ pc->mode); NEXT();
    Identical: A.set_integer(ops::identical(context_, B, C) ^ pc->mode); NEXT();

    Jump: JUMP_IF(true);
    JumpIf: JUMP_IF(ops::is_true(context_, B));
    JumpUnless: JUMP_IF(!ops::is_true(context_, B));
    JumpIfLess: JUMP_IF(ordered<std::less<>>(context_, B, C));
    JumpUnlessLess: JUMP_IF(!ordered<std::less<>>(context_, B, C));
    JumpIfLessEqual: JUMP_IF(ordered<std::less_equal<>>(context_, B, C));
    JumpUnlessLessEqual: JUMP_IF(!ordered<std::less_equal<>>(context_, B, C));
    JumpIfEqual: JUMP_IF(equals(context_, B, C));
    JumpUnlessEqual: JUMP_IF(!equals(context_, B, C));
    LoopLess:
      if (!B.increment()) set_number(B, ops::add(context_, B, Value::integer(1)));
      JUMP_IF(ordered<std::less<>>(context_, B, C));
    LoopLessEqual:
      if (!B.increment()) set_number(B, ops::add(context_, B, Value::integer(1)));
      JUMP_IF(ordered<std::less_equal<>>(context_, B, C));

    // Strings.

    Concat: A = ops::concat(context_, B, C); NEXT();
    ConcatList: A = ops::concat(context_, operands(*pc)); NEXT();
    Subscript: A = ops::subscript(context_, operands(*pc)); NEXT();
    Length:
      A.set_integer(static_cast<std::int64_t>(
          B.is_text() && B.known_ascii() ? B.size() : ops::length(context_, B)));
      NEXT();
    Substring: {
      const Value& text = B;
      if (text.is_text() && text.known_ascii() && !text.is_bytes() && C.is_integer() &&
          D.is_integer() && D.as_integer() == 1 && C.body() - 1 < text.size()) {
        const auto byte = static_cast<unsigned char>(text.text()[C.body() - 1]);
        A.set_plain(Value::inlined_words(std::uint64_t{byte} << 16, 0, 1, Kind::String));
      } else {
        A = ops::substring(context_, text, ops::to_integer(context_, C),
                           ops::to_integer(context_, D), pc->mode != 0);
      }
      NEXT();
    }
    Index: A = Value::count(ops::index(context_, B, C)); NEXT();
    ChangeCase: A = ops::change_case(context_, B, pc->mode != 0); NEXT();
    Format: A = format(operands(*pc), pc->d); NEXT();
    Test:
      A.set_integer(regexes_.get(C, B).matcher.test(ops::AsText(context_, B).view()) ^ pc->mode);
      NEXT();
    TestRecord: A.set_integer(regexes_.get(B, B).matcher.test(record_.text())); NEXT();
    Match: {
      const ops::AsText text(context_, B);
      regex::Span span{};
      const bool found = regexes_.get(C, B).matcher.find(text.view(), 0, span);
      A = Value::count(note_match(*text, found ? std::optional(span) : std::nullopt));
    }
      NEXT();
    Substitute: A = Value::count(substitute(B, C, D, pc->mode != 0)); NEXT();
    SubstituteRecord: A = Value::count(substitute_record(B, C, pc->mode != 0)); NEXT();
    Split: A = Value::count(splitter_.split(B, C, D)); NEXT();

    // Fields.

    Record: A.set_plain(record_.whole()); NEXT();
    Field:
      if (B.is_integer() && B.as_integer() > 0 && record_.is_direct(B.body())) [[likely]] {
        A.set_plain(record_.direct_field(B.body()));
      } else {
        A = record_.field(ops::to_integer(context_, B));
      }
      NEXT();
    FieldAt:
      if (record_.is_direct(pc->b)) [[likely]] {
        A.set_plain(record_.direct_field(pc->b));
      } else {
        A = record_.field(pc->b);
      }
      NEXT();
    FieldNumberAt:
      if (record_.is_direct(pc->b) && context_.blanks_before_numbers) [[likely]] {
        set_number(A, text::parse_prefix_padded(record_.direct_text(pc->b)));
      } else {
        set_number(A, ops::to_number(context_, record_.field(pc->b)));
      }
      NEXT();
    FieldCount: A.set_integer(static_cast<std::int64_t>(record_.count())); NEXT();
    SetField: record_.set_field(ops::to_integer(context_, A), B); NEXT();
    SetFieldCount: record_.set_count(ops::to_integer(context_, A)); NEXT();

    // Containers.

    Element: {
      const Value* found = dense_element(B, C);
      if (found == nullptr) [[unlikely]] {
        found = ops::read_element(context_, B, {C, pc->mode != 0});
        if (found == nullptr) {
          A.reset();
          NEXT();
        }
      }
      copy(heap_, A, *found);
      NEXT();
    }
    LendElement:
      if (ops::read_element(context_, B, {C, pc->mode != 0}) == nullptr) {
        A.reset();
      } else {
        lend(heap_, A, element(context_, B, C, pc->mode != 0));
      }
      NEXT();
    Inner: A = ops::inner_container(context_, B, {C, pc->mode != 0}); NEXT();
    SetElement: copy(heap_, element(context_, A, B, pc->mode != 0), C); NEXT();
    AddToElement: {
      Value& sum = element(context_, B, C, pc->mode != 0);
      if (sum.is_number()) [[likely]] {
        A.set_plain(sum);
      } else {
        set_number(A, ops::to_number(context_, sum));
      }
      arithmetic<Sum>(context_, sum, A, D);
      NEXT();
    }
    Contains:
      A.set_integer(dense_element(B, C) != nullptr || ops::contains(context_, B, {C, pc->mode != 0}));
      NEXT();
    Delete: ops::erase(context_, A, {B, pc->mode != 0}); NEXT();
    DeleteAll: ops::ensure_container(context_, A).clear(); NEXT();
    EnsureMap: ops::ensure_container(context_, A); NEXT();
    NewArray: A = value::Array::make(heap_); NEXT();
    Reference: A = make_reference(context_, *pc, B, C); NEXT();
    Keys:
      A = ops::keys(context_, C);
      B.set_integer(0);
      NEXT();
    NextKey: {
      const std::span<Value> keys = C.container().run();
      const bool more = D.body() < keys.size();
      if (more) {
        B = std::move(keys[D.body()]);
        D.increment();
      }
      JUMP_IF(more);
    }

    // Calls.

    Call: {
      if (interrupt_.requested()) goto halt;
      const Function& callee = functions_[pc->c];
      stack_.keep_live(pc->d, pc->b);
      if (callee.plain) [[likely]] {
        stack_.push(callee, pc->c, pc, &B, pc->mode);
      } else {
        stack_.push_checked(callee, pc, {&B, pc->mode});
      }
      pc = callee.entry;
      DISPATCH();
    }
    CallValue:
    CallAnything:
      if (interrupt_.requested()) goto halt;
      pc = call_value(pc);
      DISPATCH();
    CallNative:
      stack_.keep_live(pc->d, pc->b + offset_of(pc->mode));
      A = call_native(*program_->natives[pc->c].native, {&B, pc->mode});
      NEXT();
    JumpUnlessOutput: JUMP_IF((outputs_ & argument_bit(pc->b)) == 0);
    Return: {
      Value result = A.is_plain() ? A : A.owned(heap_);
      const Function& function = functions_[stack_.top().function];
      pc = stack_.top().call;
      if (pc == nullptr) [[unlikely]] {
        outputs_ = stack_.pop_checked(native_arguments_);
        result_ = std::move(result);
        return Outcome::Returned;
      }
      if (function.plain) [[likely]] {
        stack_.pop(function);
        outputs_ = 0;
      } else {
        outputs_ = stack_.pop_checked({&B, pc->mode});
      }
      A = std::move(result);
    }
      NEXT();
    ArgumentCount: A = Value::count(argument_count(functions_[pc->b])); NEXT();
    ArgumentList: A = argument_list(functions_[pc->b]); NEXT();
    Argument: A = argument(functions_[pc->b], ops::to_integer(context_, C)); NEXT();
    NativeConstant:  // the linker replaces these two
    RegexArgument:
    Unlinked: throw ops::Fault(program_->natives[pc->b].failure);

    // Input and output.

    Print:
      if (pc->mode == 0) [[likely]] {
        write_line(console(), operands(*pc));
        NEXT();
      }
    Printf: print(*pc); NEXT();
    Getline: B = Value::integer(getline(*pc)); NEXT();
    NextRecord: {
      std::string_view text;
      if (input_ != nullptr && input_->next_buffered(text)) [[likely]] {
        record_.borrow(text, input_->ascii());
        if (!SPECIAL(NR).increment()) count_record(Special::NR);
        if (!SPECIAL(FNR).increment()) count_record(Special::FNR);
      } else if (!next_record()) {
        NEXT();
      }
      JUMP_IF(true);
    }
    NextOutput: select_output(output_index_ + 1); NEXT();
    SetStatus: status_ = static_cast<int>(ops::to_integer(context_, A) & 0xff); NEXT();
    Leave: {
      const auto outcome = static_cast<Outcome>(pc->mode);
      if (!in_rules_ && (outcome == Outcome::Next || outcome == Outcome::NextFile)) {
        throw ops::Fault("next and nextfile can be used only while the rules run");
      }
      return outcome;
    }

    Stop:
    halt: throw Interrupted();
  } catch (const Leaving& leaving) {
    return leaving.outcome;
  } catch (...) {
    throw_located(pc);
  }
  // clang-format on
}

}  // namespace hawk::vm
