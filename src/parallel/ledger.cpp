#include "parallel/ledger.hpp"

#include <algorithm>

#include "vm/runtime.hpp"

namespace hawk::parallel {

Ledger::Ledger(vm::Runtime& runtime, const Plan& plan, std::size_t workers)
    : runtime_(runtime),
      plan_(plan),
      replay_(runtime, plan, workers),
      first_record_(runtime.special(Special::NR).as_integer()),
      first_record_in_file_(runtime.special(Special::FNR).as_integer()),
      position_{runtime.input().reader()->offset(), 0, pack_carried(runtime, plan)},
      left_(plan.variables.size()) {}

bool Ledger::starts_here(const Outcome& outcome) const {
  return outcome.start.carried != nullptr && outcome.start.offset == position_.offset &&
         (!plan_.numbers_records || outcome.start.records == position_.records);
}

const Variable* Ledger::misguessed(const Outcome& outcome) const {
  const auto wrong = std::ranges::mismatch(*position_.carried, *outcome.start.carried).in1;
  return wrong != position_.carried->end() ? &plan_.variables[wrong - position_.carried->begin()]
                                           : nullptr;
}

std::optional<Surprise> Ledger::check_sums(const Chunk& chunk) {
  const Outcome& outcome = chunk.outcome;
  // Without a lasting name, each term of an element has a frame of its own.
  std::uint64_t moved = 0;
  const bool overflows =
      __builtin_mul_overflow(outcome.largest_share, chunk.journal.cells.size() / sizeof(Cell),
                             &moved) ||
      moved >= (std::uint64_t{1} << vm::tally_bits) - combined_;
  for (const Variable& variable : plan_.variables) {
    if (variable.sharing != Sharing::Summed) continue;
    const Value& sum = runtime_.stack().at(variable.place);
    if (variable.is_map ? overflows : sum.is_integer() && !vm::fits_tally(sum.as_integer())) {
      return Surprise{Surprise::Cause::Inexact, variable.first_use, variable.place};
    }
  }
  combined_ += moved;
  return std::nullopt;
}

void Ledger::fail(const Chunk& chunk, const Mishap& mishap, Worker& worker) {
  auto [error, printed] = worker.locate(chunk, position_, mishap);
  if (mishap.code != nullptr) {
    if (const std::optional<Mishap> earlier = replay_.write_until(printed))
      fail(chunk, *earlier, worker);
    error.location = runtime_.program().location_of(*mishap.code);
  }
  throw std::move(error);
}

std::optional<Surprise> Ledger::accept(const Chunk& chunk, Worker& worker) {
  const Outcome& outcome = chunk.outcome;
  if (const std::optional<Surprise> surprise = check_sums(chunk)) return surprise;
  // A step must not take the record that the main runtime last read for its own.
  if (position_.records == 0 && outcome.end.offset != position_.offset) runtime_.record().clear();
  if (const std::optional<Mishap> mishap = replay_.perform(chunk.journal, outcome.worker)) {
    fail(chunk, *mishap, worker);
  }
  for (std::size_t index = 0; index < left_.size(); ++index) {
    if (outcome.left[index].empty()) continue;
    if (plan_.variables[index].sharing == Sharing::Private) {
      left_[index] = outcome.left[index];
    } else {
      Value& sum = runtime_.stack().at(plan_.variables[index].place);
      sum.set_integer((sum.is_nil() ? 0 : sum.as_integer()) +
                      unpack(runtime_.heap(), outcome.left[index]).as_integer());
    }
  }
  position_ = {outcome.end.offset, position_.records + outcome.end.records - outcome.start.records,
               outcome.end.carried};
  lines_ = {lines_.all + outcome.lines.all, lines_.bad + outcome.lines.bad};
  return std::nullopt;
}

void Ledger::settle() {
  // Steps leave views of the journals in the registers of what they were given.
  for (const Step& step : plan_.steps) {
    for (const Noted& noted : step.noted) {
      if (Value& given = runtime_.stack().at(noted.to); given.is_borrowed()) given.reset();
    }
  }
  runtime_.stack().clear_temporaries();
  runtime_.special(Special::NR).set_integer(first_record_ + position_.records);
  runtime_.special(Special::FNR).set_integer(first_record_in_file_ + position_.records);
  runtime_.input().reader()->add_lines(lines_);
  for (std::size_t index = 0; index < left_.size(); ++index) {
    const Parcel& parcel = left_[index].empty() ? (*position_.carried)[index] : left_[index];
    if (!parcel.empty())
      runtime_.stack().at(plan_.variables[index].place) = unpack(runtime_.heap(), parcel);
  }
  replay_.finish();
}

}  // namespace hawk::parallel
