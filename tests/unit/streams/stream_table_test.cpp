// The table and its writers over a Host that only records what is asked of it, and fails on demand.
#include "streams/stream_table.hpp"

#include <gtest/gtest.h>

#include <cerrno>
#include <map>
#include <string>
#include <utility>
#include <vector>

namespace hawk::streams {
namespace {

using Log = std::vector<std::string>;

struct FakeHost : io::Host {
  struct FakeStream : io::Stream {
    FakeStream(FakeHost& host, std::string name, bool is_file)
        : host(host), name(std::move(name)), is_file(is_file) {
      ++host.open_count;
    }
    ~FakeStream() override { --host.open_count; }

    std::size_t read(std::span<char> into) override {
      host.act("read " + name);
      return std::exchange(input, {}).copy(into.data(), into.size());
    }
    void write(std::string_view bytes) override { host.act(name + " <- " + std::string(bytes)); }
    int close() override {
      host.act("close " + name);
      return is_file ? 0 : 7;
    }
    void close_writing() override { host.act("close to " + name); }
    void close_reading() override { host.act("close from " + name); }
    bool would_block() override { return name == "stdin"; }
    bool is_terminal() override { return name == "tty"; }
    bool can_reopen() override { return is_file && name != "tty"; }

    FakeHost& host;
    std::string name;
    bool is_file;
    std::string input = "1\n2\n3\n";
  };

  void act(const std::string& event) {
    log.push_back(event);
    if (failures.contains(event)) throw io::Error(event, failures[event]);
  }
  std::unique_ptr<io::Stream> open(const std::string& verb, std::string_view name, bool is_file) {
    if (open_count >= open_limit) throw io::Error("too many", EMFILE);
    act(verb + " " + std::string(name));
    return std::make_unique<FakeStream>(*this, std::string(name), is_file);
  }

  std::unique_ptr<io::Stream> open_standard(io::StandardStream which) override {
    const char* const name = which == io::StandardStream::Input    ? "stdin"
                             : which == io::StandardStream::Output ? "stdout"
                                                                   : "stderr";
    return std::make_unique<FakeStream>(*this, name, false);
  }
  std::unique_ptr<io::Stream> open_file(std::string_view name, io::FileMode mode) override {
    return open(mode == io::FileMode::Append ? "append" : "open", name, true);
  }
  std::unique_ptr<io::Stream> start_command(std::string_view command, io::CommandMode /*mode*/,
                                            const io::CommandOptions& /*options*/,
                                            std::pmr::memory_resource* /*memory*/) override {
    return open("start", command, false);
  }
  int run_command(std::string_view command, const io::CommandOptions& /*options*/) override {
    act("run " + std::string(command));
    return 3;
  }
  io::Environment environment() override { return {}; }

  Log log;
  std::map<std::string, int> failures;
  int open_count = 0;
  int open_limit = 100;
};

void print(io::Writer& writer, std::string_view text) {
  writer.buffer().append(text);
  writer.finish_statement();
}

std::string_view next(records::RecordReader& reader) {
  std::string_view record;
  return reader.next(record) ? record : "end";
}

// The message of the plain Error that `action` throws.
template <class Action>
std::string fatal_error(const Action& action) {
  try {
    action();
  } catch (const io::InputError&) {
    return "an input error";
  } catch (const io::Error& error) {
    return error.what();
  }
  return "no error";
}

class OpenStreams : public testing::Test {
 protected:
  io::Writer& file(std::string_view name) { return table_.writer(name, OutputKind::File); }
  io::Writer& pipe(std::string_view name) { return table_.writer(name, OutputKind::Pipe); }
  Log events() { return std::exchange(host_.log, {}); }

  FakeHost host_;
  StreamTable table_{host_};
};

TEST_F(OpenStreams, AnUnusedTableTouchesNothing) {
  StreamTable idle(host_, std::pmr::null_memory_resource());
  idle.close_all();
  EXPECT_EQ(host_.open_count, 0);
}

TEST_F(OpenStreams, AWriterFlushesWholeStatementsOncePastItsThreshold) {
  FakeHost::FakeStream stream(host_, "s", true);
  io::Writer writer(stream, 4);
  for (const char* text : {"ab", "cd", "ef", "g"}) print(writer, text);
  writer.flush();
  writer.flush();
  EXPECT_EQ(events(), (Log{"s <- abcdef", "s <- g"}));
}

TEST_F(OpenStreams, TerminalsAndStandardErrorAreNotBuffered) {
  print(table_.standard_output(), "a");
  print(table_.standard_error(), "b");
  print(file("tty"), "c");
  EXPECT_EQ(events(), (Log{"stderr <- b", "open tty", "tty <- c"}));
}

TEST_F(OpenStreams, ANameOpensOncePerChannel) {
  io::Writer& first = file("a");
  EXPECT_NE(&file("b"), &first);
  EXPECT_EQ(&table_.writer("a", OutputKind::Append), &first);
  EXPECT_NE(&pipe("a"), &first);
  EXPECT_EQ(&file("a"), &first);
  EXPECT_EQ(events(), (Log{"open a", "open b", "start a"}));
  EXPECT_EQ(table_.close("a"), 7);
  EXPECT_EQ(table_.close("a"), 0);
  EXPECT_EQ(table_.close("a"), -1);
}

TEST_F(OpenStreams, StandardStreamsAreSharedByTheirNamesAndSurviveClose) {
  EXPECT_EQ(table_.flush("/dev/stdout"), 0);
  EXPECT_EQ(&file("/dev/stdout"), &table_.standard_output());
  EXPECT_EQ(&file("/dev/stderr"), &table_.standard_error());
  print(file("/dev/stdout"), "a");
  EXPECT_EQ(table_.close("/dev/stdout"), 0);
  EXPECT_EQ(events(), (Log{"stdout <- a"}));
  EXPECT_EQ(next(table_.reader("-", InputKind::File)), "1");
  EXPECT_EQ(table_.close("-"), 0);
  EXPECT_EQ(next(table_.open_main_input("/dev/stdin")), "2");
  EXPECT_EQ(next(table_.standard_input()), "3");
}

TEST_F(OpenStreams, TheMainInputHoldsOneFileAndIsNoRedirection) {
  EXPECT_EQ(next(table_.open_main_input("a")), "1");
  EXPECT_EQ(next(table_.open_main_input("b")), "1");
  EXPECT_EQ(host_.open_count, 1);
  EXPECT_EQ(table_.close("b"), -1);
}

TEST_F(OpenStreams, CloseAndFlushPickADirection) {
  table_.reader("f", InputKind::File);
  EXPECT_EQ(table_.flush("f"), -1);
  for (const char* how : {"w", "bad", ""}) EXPECT_EQ(table_.close("f", how), -1);
  print(file("f"), "x");
  EXPECT_EQ(table_.close("f", "r"), 0);
  EXPECT_EQ(table_.flush("f"), 0);
  EXPECT_EQ(host_.log.back(), "f <- x");
  EXPECT_EQ(table_.close("f", "w"), 0);
  EXPECT_EQ(table_.close("f"), -1);
}

TEST_F(OpenStreams, OutputIsFlushedBeforeCommandsAndBlockingReads) {
  print(table_.standard_output(), "a");
  print(file("f"), "b");
  EXPECT_EQ(table_.system("x"), 3);
  print(table_.standard_output(), "c");
  pipe("y");
  print(table_.standard_output(), "d");
  table_.close("y");
  print(file("f"), "e");
  next(table_.standard_input());
  EXPECT_EQ(events(), (Log{"open f", "stdout <- a", "f <- b", "run x", "stdout <- c", "start y",
                           "stdout <- d", "close y", "f <- e", "read stdin"}));
}

TEST_F(OpenStreams, ATwoWayPipeClosesByHalves) {
  print(table_.writer("c", OutputKind::TwoWay), "a");
  next(table_.reader("c", InputKind::TwoWay));
  print(table_.writer("c", OutputKind::TwoWay), "b");
  EXPECT_EQ(table_.close("c", "to"), 0);
  EXPECT_EQ(table_.close("c", "r"), 0);
  EXPECT_THROW(table_.writer("c", OutputKind::TwoWay), io::Error);
  EXPECT_EQ(table_.close("c", "from"), 7);
  EXPECT_EQ(events(), (Log{"start c", "c <- a", "read c", "c <- b", "close to c", "close c"}));
  table_.reader("c", InputKind::TwoWay);
  EXPECT_EQ(table_.close("c", "w"), 0);
  EXPECT_THROW(table_.reader("c", InputKind::TwoWay), io::InputError);
}

TEST_F(OpenStreams, CloseAllGoesOnAfterAnErrorAndReportsTheFirstOnce) {
  pipe("p");
  print(pipe("q"), "2");
  print(pipe("p"), "1");
  print(file("f"), "3");
  print(table_.standard_output(), "4");
  host_.failures = {{"f <- 3", ENOSPC}, {"close q", EIO}};
  events();
  EXPECT_EQ(fatal_error([&] { table_.close_all(); }), "f <- 3");
  EXPECT_EQ(fatal_error([&] { table_.close_all(); }), "no error");
  EXPECT_EQ(events(),
            (Log{"f <- 3", "close f", "q <- 2", "close q", "p <- 1", "close p", "stdout <- 4"}));
}

TEST_F(OpenStreams, AFailedCloseIsReportedAndStillCloses) {
  host_.failures = {{"close f", EIO}};
  file("f");
  EXPECT_EQ(fatal_error([&] { table_.close("f"); }), "close f");
  EXPECT_EQ(table_.close("f"), -1);
}

TEST_F(OpenStreams, AFailedWriteIsNeverTakenForAFailedRead) {
  host_.failures = {
      {"stdout <- x", ENOSPC}, {"open f", ENOENT}, {"start c", EAGAIN}, {"run c", EAGAIN}};
  EXPECT_THROW(table_.reader("f", InputKind::File), io::InputError);
  EXPECT_THROW(table_.reader("c", InputKind::Pipe), io::InputError);
  EXPECT_EQ(table_.system("c"), -1);
  EXPECT_EQ(table_.close("f"), -1);
  print(table_.standard_output(), "x");
  EXPECT_EQ(fatal_error([&] { table_.reader("d", InputKind::Pipe); }), "stdout <- x");
  print(table_.standard_output(), "x");
  EXPECT_EQ(fatal_error([&] { next(table_.standard_input()); }), "stdout <- x");
}

TEST_F(OpenStreams, ACommandThatStopsReadingFailsTheNextPrintButNotClose) {
  host_.failures = {{"c <- x", EPIPE}};
  print(pipe("c"), "x");
  EXPECT_EQ(table_.close("c"), 7);
  print(pipe("c"), "x");
  table_.flush_all();
  EXPECT_EQ(fatal_error([&] { print(pipe("c"), "x"); }), "c <- x");
}

TEST_F(OpenStreams, TheLeastRecentlyWrittenFileGivesUpItsDescriptor) {
  host_.open_limit = 2;
  print(file("a"), "1");
  print(file("b"), "2");
  table_.flush("a");
  table_.reader("c", InputKind::File);
  EXPECT_EQ(table_.close("b"), 0);
  EXPECT_EQ(events(), (Log{"open a", "open b", "a <- 1", "close b", "open c", "close a", "append b",
                           "b <- 2", "close b"}));
  file("tty");
  EXPECT_EQ(fatal_error([&] { file("d"); }), "too many");
}

}  // namespace
}  // namespace hawk::streams
