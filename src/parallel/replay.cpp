#include "parallel/replay.hpp"

#include <algorithm>

#include "ops/elements.hpp"
#include "vm/machine_rules.hpp"
#include "vm/runtime.hpp"

namespace hawk::parallel {
namespace {

using value::Map;

Value number_in(const Cell& header) {
  const Kind kind = (header.step & Cell::float_flag) != 0 ? Kind::Float : Kind::Integer;
  return Value::plain(Value::tag_of(kind), header.payload);
}

}  // namespace

Replay::Replay(vm::Runtime& runtime, const Plan& plan, std::size_t workers)
    : runtime_(runtime),
      context_(runtime.context()),
      plan_(plan),
      registers_(reinterpret_cast<char*>(runtime.stack().registers())),
      missing_(plan.variables.size()),
      known_by_worker_(workers, {std::vector<Element>(plan.variables.size()), {}}) {
  for (const Variable& variable : plan.variables) {
    roots_.push_back(variable.sharing == Sharing::Table ? &missing_[roots_.size()]
                                                        : &at(variable.place));
  }
}

[[gnu::always_inline]] inline Value& Replay::at(Register place) const {
  return *reinterpret_cast<Value*>(registers_ + place);
}

void Replay::learn_names(const Journal& journal, std::size_t worker) {
  Known& known = known_by_worker_[worker];
  if (journal.forgets_names) {
    pay_what_is_owed(known);
    known.elements.resize(roots_.size());
  }
  for (const NewName& name : journal.lasting) {
    known.elements.push_back({name.key.key.owned(context_.heap), name.parent, 0});
  }
  known.owed.resize(known.elements.size(), unmade);
}

Value& Replay::made_element(const Known& known, Name name) {
  if (name < roots_.size()) return *roots_[name];
  const Element& element = known.elements[name];
  const Map& map = Map::of(made_element(known, element.parent));
  Value* found = map.find_by_hint(element.key, element.hint);
  return found != nullptr ? *found : *map.find(element.key);
}

void Replay::pay_what_is_owed(Known& known) {
  for (Name name = 0; name < known.owed.size(); ++name) {
    if (known.owed[name] == unmade || known.owed[name] == 0) continue;
    Value& sum = made_element(known, name);
    sum.set_integer(sum.as_integer() + known.owed[name]);
  }
  known.owed.clear();
}

const Value& Replay::key_of(Name name) const {
  return name < passing_name ? elements_[name].key : journal_->passing[name - passing_name].key.key;
}

// A large map misses the cache twice for each key, unless the keys ahead have been asked for.
void Replay::prefetch_after(Name name) {
  constexpr std::size_t distance = 8;
  const std::pmr::vector<NewName>& names = journal_->passing;
  const auto map_of = [&](std::size_t index) {
    const bool is_known = index < names.size() && names[index].parent < roots_.size() &&
                          roots_[names[index].parent]->is_map();
    return is_known ? &Map::of(*roots_[names[index].parent]) : nullptr;
  };
  for (; prefetched_ <= name - passing_name; ++prefetched_) {
    const std::size_t near = prefetched_ + distance;
    const std::size_t far = near + distance;
    if (const Map* map = map_of(far)) map->prefetch_index(names[far].key);
    if (const Map* map = map_of(near)) map->prefetch_entry(names[near].key);
  }
}

Value* Replay::find_slowly(Value& holder, Name name, const Instruction& code, bool creates) {
  if (!holder.is_map()) {
    const ops::Key key{key_of(name), code.mode != 0};
    if (!creates && !ops::contains(context_, holder, key)) return nullptr;
    return code.op == Op::Element ? const_cast<Value*>(ops::read_element(context_, holder, key))
                                  : &ops::element(context_, holder, key);
  }
  Map& map = Map::of(holder);
  if (name >= passing_name) {
    prefetch_after(name);
    const Map::Probe& key = journal_->passing[name - passing_name].key;
    return creates ? &map.at(key) : map.find(key);
  }
  Element& element = elements_[name];
  Value* found = creates ? &map.at(element.key) : map.find(element.key);
  if (found != nullptr) map.make_hint(*found, element.key, element.hint);
  return found;
}

// Null for a missing element that the instruction does not create.
[[gnu::always_inline]] inline Value* Replay::find(Value& holder, Name name, const Instruction& code,
                                                  bool creates) {
  if (name < passing_name && holder.is_map()) [[likely]] {
    const Element& element = elements_[name];
    if (Value* found = Map::of(holder).find_by_hint(element.key, element.hint)) return found;
  }
  return find_slowly(holder, name, code, creates);
}

// What holds this element, `depth` levels below its variable.
[[gnu::always_inline]] inline Value& Replay::holder_of(Name name, const Step& step,
                                                       std::size_t depth) {
  const Name parent =
      name < passing_name ? elements_[name].parent : journal_->passing[name - passing_name].parent;
  return depth == 0 ? *roots_[parent] : inner_map(parent, step, depth - 1);
}

Value& Replay::inner_map(Name name, const Step& step, std::size_t depth) {
  Value& outer = holder_of(name, step, depth);
  const Instruction& code = *(inner_ = step.path[depth]);
  Value* inner = find(outer, name, code, true);
  if (!inner->is_container()) ops::inner_container(context_, outer, {key_of(name), code.mode != 0});
  inner_ = nullptr;
  return *inner;
}

// Returns whether it is a branch that is taken.
bool Replay::perform_instruction(const Step& step) {
  vm::Failure failure;
  context_.characters.record_changed();  // the journal reuses its addresses
  const Instruction* next = vm::step_for(step.code->op)(&runtime_, step.code, &failure);
  if (next == nullptr) std::rethrow_exception(failure.exception);
  return next != step.code + 1;
}

[[gnu::always_inline]] inline bool Replay::is_taken(const Step& step) {
  const Instruction& code = *step.code;
  const auto is_less = [&]() __attribute__((always_inline)) {
    return vm::rules::ordered<std::less<>>(context_, at(code.b), at(code.c));
  };
  switch (code.op) {
    case Op::JumpIf: return ops::is_true(context_, at(code.b));
    case Op::JumpUnless: return !ops::is_true(context_, at(code.b));
    case Op::JumpIfLess: return is_less();
    case Op::JumpUnlessLess: return !is_less();
    default: return perform_instruction(step);
  }
}

void Replay::emit(const Step& step, const Cell& header) {
  io::Writer& writer = runtime_.output().writer_for(*step.code);
  const std::size_t begin = header.payload >> 32;
  writer.buffer().append_padded(
      {journal_->redirected.data() + begin, (header.payload & UINT32_MAX) - begin});
  writer.finish_statement();
}

// Gives the step that comes next in the frame, or null.
[[gnu::always_inline]] inline const Step* Replay::perform_step(const Step& step,
                                                               const Cell* cells) {
  using enum Step::Kind;
  const Instruction& code = *step.code;
  const auto* values = reinterpret_cast<const Value*>(cells + step.has_header());
  for (const Noted& noted : step.noted) at(noted.to).set_plain(*values++);
  const auto element = [&](bool creates) __attribute__((always_inline)) {
    return find(holder_of(cells->name, step, step.path.size()), cells->name, code, creates);
  };
  switch (step.kind) {
    case Load: break;
    case Store: vm::rules::copy(context_.heap, at(code.a), at(code.a)); break;
    case Perform: perform_instruction(step); break;
    case Branch:
      if (is_taken(step)) return step.leap != 0 ? &step + step.leap : nullptr;
      break;
    case Print:
    case Emit:
      if (cells->name != written_) deliver(cells->name);
      step.kind == Emit ? emit(step, *cells) : void(perform_instruction(step));
      break;
    case Add:
      vm::rules::arithmetic<vm::rules::Sum>(context_, at(code.a), at(code.a), number_in(*cells));
      break;
    case AddToElement:
    case CombineInElement:
      vm::rules::add_to(context_, at(code.a), *element(true), number_in(*cells));
      if (step.kind == CombineInElement && cells->name < passing_name) owed_[cells->name] = 0;
      break;
    case ReadElement: {
      const Value* found = element(true);
      found != nullptr ? vm::rules::copy(context_.heap, at(code.a), *found) : at(code.a).reset();
      break;
    }
    case TouchElement: element(true); break;
    case WriteElement: vm::rules::copy(context_.heap, *element(true), at(code.c)); break;
    case HasElement: at(code.a).set_integer(element(false) != nullptr); break;
    case DeleteElement:
      ops::erase(context_, holder_of(cells->name, step, step.path.size()),
                 {key_of(cells->name), code.mode != 0});
      break;
  }
  return step.closes ? nullptr : &step + 1;
}

// The frames of one cell that most journals consist of.
[[gnu::always_inline]] inline bool Replay::perform_quickly(const Step& step, const Cell& frame) {
  if (step.kind == Step::Kind::CombineInElement) {
    if (frame.name >= passing_name || owed_[frame.name] == unmade) return false;
    owed_[frame.name] += static_cast<std::int64_t>(frame.payload);
    return true;
  }
  if (step.kind != Step::Kind::Add || !step.closes) return false;
  Value& sum = at(step.holder);
  vm::rules::arithmetic<vm::rules::Sum>(context_, sum, sum, number_in(frame));
  return true;
}

void Replay::perform_frames() {
  const Step* const steps = plan_.steps.data();
  const auto* frame = reinterpret_cast<const Cell*>(journal_->cells.data());
  const Cell* const end = frame + journal_->cells.size() / sizeof(Cell);
  const Step* step = nullptr;
  try {
    while (frame != end) {
      step = steps + (frame->step & ~Cell::float_flag);
      __builtin_prefetch(frame + 32);  // another core has written it
      if (perform_quickly(*step, *frame)) {
        ++frame;
        continue;
      }
      const std::uint32_t size = step->frame_size;
      while (const Step* next = perform_step(*step, frame + step->cell)) step = next;
      frame += size;
    }
  } catch (...) {
    frame_ = frame;
    step_ = step;
    throw;
  }
}

void Replay::deliver(std::size_t end) {
  const std::pmr::vector<std::uint32_t>& ends = journal_->statement_ends;
  while (written_ < end) {
    writing_until_ = written_ + 1;
    io::Writer& console = runtime_.output().console();
    const auto overflowing = std::ranges::upper_bound(ends, written_ + console.room());
    const bool flushes = overflowing != ends.end() && *overflowing <= end;
    writing_until_ = flushes ? *overflowing : end;
    const std::string_view text =
        journal_->console.view().substr(written_, writing_until_ - written_);
    flushes ? console.flush_with(text) : console.buffer().append(text);
    written_ = std::exchange(writing_until_, 0);
  }
}

std::size_t Replay::number_of_frame(const Cell* frame) const {
  std::size_t number = 0;
  for (const auto* cell = reinterpret_cast<const Cell*>(journal_->cells.data()); cell != frame;) {
    const Step& step = plan_.steps[cell->step & ~Cell::float_flag];
    number += step.merges() ? 0 : 1;
    cell += step.frame_size;
  }
  return number;
}

std::optional<Mishap> Replay::write_until(std::size_t end) {
  try {
    deliver(end);
    return std::nullopt;
  } catch (...) {
    return Mishap{.failure = std::current_exception(), .output = writing_until_};
  }
}

std::optional<Mishap> Replay::perform(const Journal& journal, std::size_t worker) {
  journal_ = &journal;
  elements_ = known_by_worker_[worker].elements.data();
  owed_ = known_by_worker_[worker].owed.data();
  prefetched_ = written_ = 0;
  try {
    perform_frames();
  } catch (...) {
    if (writing_until_ != 0)
      return Mishap{.failure = std::current_exception(), .output = writing_until_};
    return Mishap{std::current_exception(), inner_ != nullptr ? inner_ : step_->code,
                  number_of_frame(frame_)};
  }
  return write_until(journal.console.size());
}

void Replay::finish() {
  for (Known& known : known_by_worker_) pay_what_is_owed(known);
  for (std::size_t index = 0; index < missing_.size(); ++index) {
    if (missing_[index].is_nil()) continue;
    Map::of(missing_[index]).for_each([&](const Value& key, const Value& /*element*/) {
      ops::element(context_, at(plan_.variables[index].place), {key});
    });
  }
}

}  // namespace hawk::parallel
