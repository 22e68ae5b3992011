// The instruction set, declared once.
//
// There is one register file for the whole program: constants (negative numbers), then globals,
// then a fixed window of locals and temporaries for each routine. So any operand is one address,
// and a call that re-enters a routine saves the live part of its window.
//
// In the notes, a to d are the operands and `mode` is the instruction's small extra field.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace hawk::compiler {

enum class Operand : std::uint8_t {
  None,
  In,       // a register that is read
  Out,      // a register that is written, after all inputs are read
  InOut,    // a register that may be both
  Args,     // the first of consecutive registers; `mode` counts them
  List,     // an index into the register lists; the next operand is the count
  Number,   // itself
  Jump,     // the index of an instruction
  Routine,  // the index of a routine
  Native,   // the index of a native call site
};

// clang-format off
#define HAWK_OPCODES(X)                                                                           \
  X(Move,            Out,   In,      None,    None)   /* a = an owned copy of b */                \
  X(Share,           Out,   In,      None,    None)   /* the same, staying undecided */           \
  X(Lend,            Out,   InOut,   None,    None)   /* the same, a nil b becoming undecided */  \
  X(RefuseContainer, In,    None,    None,    None)   /* fail if a is one (flexmap off) */        \
  X(MarkUsed,        In,    None,    None,    None)   /* typeof calls a nil a unassigned */       \
  X(SpecialChanged,  Number,None,    None,    None)   /* special variable a was assigned */       \
                                                                                                  \
  X(Add,             Out,   In,      In,      None)   /* a = b + c, and so on */                  \
  X(Subtract,        Out,   In,      In,      None)                                               \
  X(Multiply,        Out,   In,      In,      None)                                               \
  X(Divide,          Out,   In,      In,      None)                                               \
  X(Modulo,          Out,   In,      In,      None)                                               \
  X(Arithmetic,      Out,   In,      In,      None)   /* a = b mode c, for the rarer operators */ \
  X(Negate,          Out,   In,      None,    None)                                               \
  X(ToNumber,        Out,   In,      None,    None)                                               \
  X(Truncate,        Out,   In,      None,    None)   /* a = int(b) */                            \
  X(SquareRoot,      Out,   In,      None,    None)                                               \
  X(Not,             Out,   In,      None,    None)                                               \
  X(Less,            Out,   In,      In,      None)   /* a = b < c, as 1 or 0 */                  \
  X(LessEqual,       Out,   In,      In,      None)                                               \
  X(Equal,           Out,   In,      In,      None)   /* a = (b == c) != mode */                  \
  X(Identical,       Out,   In,      In,      None)   /* a = (b === c) != mode */                 \
                                                                                                  \
  X(Jump,            Jump,  None,    None,    None)   /* every jump polls for a halt */           \
  X(JumpIf,          Jump,  In,      None,    None)   /* go to a if b is true */                  \
  X(JumpUnless,      Jump,  In,      None,    None)                                               \
  X(JumpIfLess,      Jump,  In,      In,      None)   /* go to a if b < c */                      \
  X(JumpUnlessLess,  Jump,  In,      In,      None)                                               \
  X(JumpIfLessEqual, Jump,  In,      In,      None)                                               \
  X(JumpUnlessLessEqual, Jump, In,   In,      None)                                               \
  X(JumpIfEqual,     Jump,  In,      In,      None)                                               \
  X(JumpUnlessEqual, Jump,  In,      In,      None)                                               \
  X(LoopLess,        Jump,  InOut,   In,      None)   /* go to a if ++b < c */                    \
  X(LoopLessEqual,   Jump,  InOut,   In,      None)                                               \
                                                                                                  \
  X(Concat,          Out,   In,      In,      None)   /* a = b c */                               \
  /* In these two, mode lets a be borrowed, for the next instruction to use as a key. */          \
  X(ConcatList,      Out,   List,    Number,  None)                                               \
  X(Subscript,       Out,   List,    Number,  None)   /* a = the list joined by SUBSEP */         \
  X(Length,          Out,   In,      None,    None)                                               \
  X(Substring,       Out,   In,      In,      In)     /* a = substr(b, c, d); mode: may borrow */ \
  X(Index,           Out,   In,      In,      None)                                               \
  X(ChangeCase,      Out,   In,      None,    None)   /* mode: to upper case */                   \
  X(Format,          Out,   List,    Number,  Number) /* sprintf; d: the linked format, or -1 */  \
  X(Test,            Out,   In,      In,      None)   /* a = (b ~ c) != mode */                   \
  X(TestRecord,      Out,   In,      None,    None)   /* a = $0 ~ b */                            \
  X(Match,           Out,   In,      In,      None)   /* a = match(b, c) */                       \
  X(Substitute,      Out,   In,      In,      InOut)  /* a = sub(b, c, d); mode: gsub */          \
  X(SubstituteRecord,Out,   In,      In,      None)                                               \
  X(Split,           Out,   In,      InOut,   In)     /* a = split(b, c, d); mode: d is unsaid */ \
                                                                                                  \
  X(Record,          Out,   None,    None,    None)   /* a = $0, borrowed */                      \
  X(Field,           Out,   In,      None,    None)   /* a = $b, borrowed */                      \
  X(FieldAt,         Out,   Number,  None,    None)   /* the same for a constant b above 0 */     \
  X(FieldNumberAt,   Out,   Number,  None,    None)   /* a = +$b */                               \
  X(FieldNumber,     Out,   In,      None,    None)   /* the same for a column's number in b */   \
  X(FieldCount,      Out,   None,    None,    None)   /* a = NF */                                \
  X(Column,          Out,   In,      None,    None)   /* a = the number of the column named b */  \
  X(SetField,        In,    In,      None,    None)   /* $a = b */                                \
  X(SetFieldCount,   In,    None,    None,    None)                                               \
  X(ReachField,      In,    None,    None,    None)   /* NF = max(NF, a), leaving $0 alone */     \
                                                                                                  \
  /* In these, mode says that the key is a joined Subscript, which an array refuses. */           \
  X(Element,         Out,   InOut,   In,      None)   /* a = b[c] */                              \
  X(LendElement,     Out,   InOut,   In,      None)   /* the same, as Lend */                     \
  X(Inner,           Out,   InOut,   In,      None)   /* the same, a nil becoming a container */  \
  X(SetElement,      InOut, In,      In,      None)   /* a[b] = c */                              \
  X(AddToElement,    Out,   InOut,   In,      In)     /* a = +b[c], then b[c] += d */             \
  X(Contains,        Out,   In,      In,      None)   /* a = c in b */                            \
  X(Delete,          InOut, In,      None,    None)   /* delete a[b] */                           \
  X(DeleteAll,       InOut, None,    None,    None)                                               \
  X(EnsureMap,       InOut, None,    None,    None)   /* a nil a becomes a map */                 \
  X(NewArray,        Out,   None,    None,    None)                                               \
  X(Reference,       Out,   In,      In,      None)   /* fawk: a = &b[c], or &b with mode */      \
  X(Keys,            Out,   Out,     In,      None)   /* a = the keys of c; b = 0 */              \
  X(NextKey,         Jump,  Out,     In,      InOut)  /* if any is left: b = c[d++], go to a */   \
  /* The linker wraps this round an instruction that may meet SYMTAB or FUNCTAB. */               \
  X(ViaSymbols,      Number,Number,  Number,  Number) /* mode: its opcode * 2 + its mode */       \
                                                                                                  \
  /* In calls, d is the caller, whose window is live below the arguments. */                      \
  X(Call,            Out,   Args,    Routine, Routine)                                            \
  X(CallValue,       Out,   Args,    In,      Routine)                                            \
  X(CallAnything,    Out,   Args,    In,      Routine)/* c may also name a native */              \
  X(CallNative,      Out,   Args,    Native,  Routine)                                            \
  X(NativeConstant,  Out,   Native,  None,    None)                                               \
  X(Unlinked,        None,  Native,  None,    None)   /* fail: a deferred name was not found */   \
  X(RegexArgument,   Out,   In,      Native,  Number) /* a = b or $0 ~ b, as argument d wants */  \
  X(JumpUnlessOutput,Jump,  Number,  Native,  None)   /* did the last call set argument b? */     \
  X(Return,          In,    None,    None,    None)                                               \
  X(ArgumentCount,   Out,   Routine, None,    None)                                               \
  X(ArgumentList,    Out,   Routine, None,    None)                                               \
  X(Argument,        Out,   Routine, In,      None)   /* a = @argv[c] */                          \
                                                                                                  \
  /* Mode is an IoMode; a names the stream. */                                                    \
  X(Print,           InOut, List,    Number,  None)   /* an empty list prints $0 */               \
  X(Printf,          InOut, List,    Number,  Number) /* d: as in Format */                       \
  X(Getline,         In,    Out,     InOut,   None)   /* b = the status; c = the text, or $0 */   \
  X(NextRecord,      Jump,  None,    None,    None)   /* if there is one, go to a */              \
  X(NextOutput,      None,  None,    None,    None)                                               \
  X(SetStatus,       In,    None,    None,    None)                                               \
  X(Leave,           None,  None,    None,    None)   /* unwind all calls; mode is an Outcome */   \
  /* Only in a worker thread's copy of a program: see vm/delegation.hpp. */                       \
  X(Delegate,        Number,None,    None,    Number) /* do what delegation d does */             \
  X(Tally,           InOut, In,      None,    Number) /* a += b, or -= with mode; else as d does */ \
  X(Stop,            None,  None,    None,    None)   /* in no program: ends the interpreter's loop */
// clang-format on

enum class Op : std::uint16_t {
#define HAWK_OPCODE(name, a, b, c, d) name,
  HAWK_OPCODES(HAWK_OPCODE)
#undef HAWK_OPCODE
};

struct OpInfo {
  std::string_view name;
  std::array<Operand, 4> operands;
};

inline constexpr OpInfo all_ops[] = {
#define HAWK_OPCODE(name, a, b, c, d) {#name, {Operand::a, Operand::b, Operand::c, Operand::d}},
    HAWK_OPCODES(HAWK_OPCODE)
#undef HAWK_OPCODE
};

constexpr const OpInfo& info(Op op) { return all_ops[static_cast<std::uint16_t>(op)]; }

// These rely on the order of the list above.
constexpr bool is_copy(Op op) { return op == Op::Move || op == Op::Share || op == Op::Lend; }
constexpr bool is_basic_arithmetic(Op op) { return op >= Op::Add && op <= Op::Modulo; }
constexpr bool is_arithmetic(Op op) { return op >= Op::Add && op <= Op::SquareRoot; }
// It compares b with c, as numbers if both are.
constexpr bool is_comparison(Op op) {
  return (op >= Op::Less && op <= Op::Equal) || (op >= Op::JumpIfLess && op <= Op::LoopLessEqual);
}

// How a routine ended.
enum class Outcome : std::uint8_t { Returned, Next, NextFile, Exit, Abort };

// The mode of Print, Printf and Getline: one of the first five, and any of the flags.
struct IoMode {
  static constexpr std::uint16_t console = 0;
  static constexpr std::uint16_t file = 1;
  static constexpr std::uint16_t append = 2;
  static constexpr std::uint16_t pipe = 3;
  static constexpr std::uint16_t two_way_pipe = 4;
  static constexpr std::uint16_t channel_mask = 7;

  static constexpr std::uint16_t gives_status = 8;  // printing: a = 0 or -1, and never fails
  static constexpr std::uint16_t into_variable = 16;
  static constexpr std::uint16_t as_bytes = 32;
};

}  // namespace hawk::compiler
