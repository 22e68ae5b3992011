// For a program that must run on one thread, another can still do the reading.
#pragma once

#include "records/record_reader.hpp"
#include "vm/program.hpp"

namespace hawk::parallel {

// Whether the program can neither change a file nor make a process, and so cannot tell.
[[nodiscard]] bool may_read_ahead(const vm::Program& program);

// Does nothing unless the reader has a file, and the system another thread.
void read_ahead(records::RecordReader& reader);

}  // namespace hawk::parallel
