// A Matcher is a handle to a Searcher, which keeps the engine's headers out of regex.hpp.
#include <utility>

#include "regex/regex.hpp"
#include "regex/searcher.hpp"

namespace hawk::regex {

Matcher::Matcher(const Pattern& pattern, std::pmr::memory_resource* memory,
                 const Interrupt* interrupt, std::size_t cache_bytes)
    : searcher_(std::pmr::polymorphic_allocator<>(memory).new_object<Searcher>(
          pattern.compiled(), memory, interrupt, cache_bytes)),
      edges_(searcher_->edges()),
      test_(searcher_->test_function()),
      find_(searcher_->find_function()) {}

Matcher::Matcher(Matcher&& other) noexcept
    : searcher_(std::exchange(other.searcher_, nullptr)),
      edges_(other.edges_),
      test_(other.test_),
      find_(other.find_) {}

Matcher& Matcher::operator=(Matcher&& other) noexcept {
  std::swap(searcher_, other.searcher_);
  std::swap(edges_, other.edges_);
  std::swap(test_, other.test_);
  std::swap(find_, other.find_);
  return *this;
}

Matcher::~Matcher() {
  if (searcher_ == nullptr) return;
  std::pmr::polymorphic_allocator<>(searcher_->memory()).delete_object(searcher_);
}

std::size_t Matcher::find_all(std::string_view text, Cursor& cursor, std::span<Span> out) {
  return searcher_->find_all(text, cursor, out);
}

std::size_t Matcher::next_candidate(std::string_view text, std::size_t from) {
  return searcher_->next_candidate(text, from);
}

void Matcher::captures(std::string_view text, Span whole, std::span<Span> groups) {
  searcher_->captures(text, whole, groups);
}

StreamResult Matcher::find_in_stream(std::string_view buffer, StreamEdges edges, Span& match) {
  return searcher_->find_in_stream(buffer, edges, match);
}

void Matcher::reset_stream() { searcher_->reset_stream(); }

}  // namespace hawk::regex
