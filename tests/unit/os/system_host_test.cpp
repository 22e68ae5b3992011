// Real files, pipes and commands, in a temporary directory.
#include "os/system_host.hpp"

#include <fcntl.h>
#include <gtest/gtest.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <filesystem>
#include <functional>
#include <string>
#include <thread>

#include "os/descriptor.hpp"
#include "streams/stream_table.hpp"

namespace hawk::os {
namespace {

using namespace std::string_literals;

std::string drain(io::Stream& stream) {
  std::string text;
  std::array<char, 4096> piece{};
  while (const std::size_t count = stream.read(piece)) text.append(piece.data(), count);
  return text;
}

template <class Action>
int error_code(const Action& action) {
  try {
    action();
  } catch (const io::Error& error) {
    return error.code();
  }
  return 0;
}

struct InheritedPipe {
  explicit InheritedPipe(int flags) {
    std::array<int, 2> ends{};
    EXPECT_EQ(::pipe2(ends.data(), flags), 0);
    read_end = Descriptor::adopt(ends[0]);
    write_end = Descriptor::adopt(ends[1]);
  }

  Descriptor read_end;
  Descriptor write_end;
};

std::string name_of(const Descriptor& descriptor) {
  return "/dev/fd/" + std::to_string(descriptor.number());
}

class System : public testing::Test {
 protected:
  void SetUp() override { ASSERT_NE(::mkdtemp(directory_.data()), nullptr); }
  void TearDown() override { std::filesystem::remove_all(directory_); }

  [[nodiscard]] std::string path(const std::string& name) const { return directory_ + "/" + name; }
  std::string contents(const std::string& name) {
    return drain(*host_.open_file(path(name), io::FileMode::Read));
  }
  void create(const std::string& name, std::string_view text) {
    host_.open_file(path(name), io::FileMode::Write)->write(text);
  }
  [[nodiscard]] std::ptrdiff_t file_count() const {
    return std::distance(std::filesystem::directory_iterator(directory_), {});
  }
  std::unique_ptr<io::Stream> start(std::string_view command, io::CommandMode mode) {
    return host_.start_command(command, mode, {}, std::pmr::new_delete_resource());
  }

  std::string directory_ = testing::TempDir() + "hawk-io-XXXXXX";
  SystemHost host_;
};

TEST_F(System, WritesTruncateOrAppend) {
  host_.open_file(path("f"), io::FileMode::Write)->write("old text");
  host_.open_file(path("f"), io::FileMode::Write)->write("a");
  host_.open_file(path("f"), io::FileMode::Append)->write("b");
  EXPECT_EQ(contents("f"), "ab");
  EXPECT_FALSE(host_.open_file(path("f"), io::FileMode::Read)->would_block());
}

TEST_F(System, FailuresKeepErrno) {
  EXPECT_EQ(error_code([&] { contents("absent"); }), ENOENT);
  EXPECT_EQ(error_code([&] { host_.open_file(directory_, io::FileMode::Read); }), EISDIR);
  EXPECT_EQ(error_code([&] { host_.open_file("", io::FileMode::Write); }), ENOENT);
  EXPECT_EQ(error_code([&] { host_.open_file(path("a\0b"s), io::FileMode::Write); }), EINVAL);
  EXPECT_EQ(error_code([&] { host_.run_command("true\0x"s, {}); }), EINVAL);
  EXPECT_EQ(error_code([&] { host_.open_file("/dev/fd/987", io::FileMode::Read); }), EBADF);
  EXPECT_EQ(error_code([&] { host_.open_file("/dev/full", io::FileMode::Write)->write("x"); }),
            ENOSPC);
}

TEST_F(System, AMessageNamesTheFile) {
  try {
    contents("absent");
    FAIL();
  } catch (const io::InputError& error) {
    EXPECT_EQ(error.what(), "cannot open '" + path("absent") + "': No such file or directory");
  }
}

TEST_F(System, InheritedNonBlockingPipesCarryEverythingAndStayOpen) {
  InheritedPipe pipe(O_NONBLOCK);
  const auto input = host_.open_file(name_of(pipe.read_end), io::FileMode::Read);
  const auto output = host_.open_file(name_of(pipe.write_end), io::FileMode::Write);
  EXPECT_TRUE(input->would_block());
  const std::string text(1'000'000, 'x');
  const std::jthread writer([&] {
    output->write(text);
    output->close();
    EXPECT_EQ(pipe.write_end.close(), 0);
  });
  EXPECT_TRUE(drain(*input) == text);
  EXPECT_FALSE(input->would_block());
}

TEST_F(System, AStatusIsTheExitCodeOr256PlusTheSignal) {
  EXPECT_EQ(host_.run_command("exit 7", {}), 7);
  EXPECT_EQ(host_.run_command("kill -TERM $$", {}), 256 + SIGTERM);
  EXPECT_EQ(start("exit 3", io::CommandMode::Write)->close(), 3);
}

TEST_F(System, CommandsGetTheEnvironmentOfTheMoment) {
  std::string value = "V=1";
  streams::StreamTable table(host_, std::pmr::new_delete_resource(), [&] {
    return io::CommandOptions{.environment = io::Environment{value}};
  });
  EXPECT_EQ(table.system("exit $V"), 1);
  value = "V=2";
  table.reader("exit $V", streams::InputKind::Pipe);
  EXPECT_EQ(table.close("exit $V"), 2);
}

TEST_F(System, CommandsInheritTheApplicationsDescriptorsButNotOurs) {
  const InheritedPipe pipe(0);
  const std::string probe = "test -e " + name_of(pipe.read_end);
  EXPECT_EQ(host_.run_command(probe, {}), 0);
  EXPECT_EQ(host_.run_command(probe, {.environment = {}, .standard_descriptors_only = true}), 1);

  // This would never end if the second command held the first one's input open.
  const auto first = start("cat", io::CommandMode::Write);
  const auto second = start("cat", io::CommandMode::Write);
  EXPECT_EQ(first->close(), 0);
}

TEST_F(System, WritingToAFinishedCommandIsAnErrorNotASignal) {
  const auto command = start("exit 0", io::CommandMode::Write);
  EXPECT_EQ(error_code([&] { command->write(std::string(1'000'000, 'x')); }), EPIPE);
  EXPECT_EQ(command->close(), 0);
}

TEST_F(System, CommandsGetTheDefaultSigpipe) {
  const auto previous = std::signal(SIGPIPE, SIG_IGN);
  EXPECT_EQ(start("exec yes", io::CommandMode::Read)->close(), 256 + SIGPIPE);
  std::signal(SIGPIPE, previous);
}

TEST_F(System, ATwoWayCommandMayBeSentFarMoreThanAPipeHolds) {
  std::string text;
  for (int line = 0; line < 200'000; ++line) text += std::to_string(line) + "\n";
  const auto command = start("cat", io::CommandMode::TwoWay);
  command->write(text);
  command->close_writing();
  EXPECT_TRUE(drain(*command) == text);
  EXPECT_EQ(command->close(), 0);
}

TEST_F(System, ATwoWayCommandClosesWithItsOutputUnread) {
  streams::StreamTable table(host_);
  const std::string command = "cat; exec yes";
  table.writer(command, streams::OutputKind::TwoWay).buffer().fill('x', 1'000'000);
  EXPECT_EQ(table.close(command), 256 + SIGPIPE);
}

TEST_F(System, ATwoWayCommandAnswersLineByLine) {
  streams::StreamTable table(host_);
  const std::string command = "while read v; do echo \"<$v>\"; done";
  for (const std::string word : {"a", "b"}) {
    table.writer(command, streams::OutputKind::TwoWay).buffer().append(word + "\n");
    std::string_view reply;
    ASSERT_TRUE(table.reader(command, streams::InputKind::TwoWay).next(reply));
    EXPECT_EQ(reply, "<" + word + ">");
  }
  EXPECT_EQ(table.close(command), 0);
}

TEST_F(System, AFileNeverTakesThePlaceOfAClosedStandardStream) {
  const Descriptor saved = Descriptor::adopt(::dup(STDIN_FILENO));
  ::close(STDIN_FILENO);
  const auto file = host_.open_file(path("f"), io::FileMode::Write);
  EXPECT_EQ(::fcntl(STDIN_FILENO, F_GETFD), -1);
  ::dup2(saved.number(), STDIN_FILENO);
}

TEST_F(System, MoreOutputFilesThanDescriptors) {
  rlimit usual{};
  ASSERT_EQ(::getrlimit(RLIMIT_NOFILE, &usual), 0);
  const rlimit low{32, usual.rlim_max};
  ASSERT_EQ(::setrlimit(RLIMIT_NOFILE, &low), 0);
  streams::StreamTable table(host_);
  for (const char round : {'a', 'b'}) {
    for (int file = 0; file < 100; ++file) {
      table.writer(path(std::to_string(file)), streams::OutputKind::File).buffer().push(round);
    }
    table.reader("exit 4", streams::InputKind::TwoWay);
    EXPECT_EQ(table.close("exit 4"), 4);
  }
  table.close_all();
  ::setrlimit(RLIMIT_NOFILE, &usual);
  for (int file = 0; file < 100; ++file) EXPECT_EQ(contents(std::to_string(file)), "ab");
}

TEST_F(System, AReplacementTakesEffectAtCommitWithTheModeAndABackup) {
  create("f", "old");
  create("f.bak", "older");
  ASSERT_EQ(::chmod(path("f").c_str(), 0751), 0);
  const auto replacement = host_.replace_file(path("f"), io::Symlinks::Replace);
  replacement->write("new");
  EXPECT_EQ(contents("f"), "old");
  replacement->commit(path("f.bak"));
  EXPECT_EQ(contents("f") + contents("f.bak"), "newold");
  EXPECT_EQ(std::filesystem::status(path("f")).permissions(), std::filesystem::perms{0751});
  EXPECT_EQ(file_count(), 2);
}

TEST_F(System, AFailedReplacementLeavesTheOriginalAndNoLitter) {
  create("f", "old");
  const auto replace = [&] { return host_.replace_file(path("f"), io::Symlinks::Replace); };
  replace()->write("abandoned");
  EXPECT_EQ(error_code([&] { replace()->commit(path("no/such/folder")); }), ENOENT);

  // A limit on the size of files stands in for a full disk.
  auto replacement = replace();
  rlimit usual{};
  ::getrlimit(RLIMIT_FSIZE, &usual);
  const rlimit small{2, usual.rlim_max};
  const auto handler = std::signal(SIGXFSZ, SIG_IGN);
  ::setrlimit(RLIMIT_FSIZE, &small);
  const int code = error_code([&] { replacement->write("too long"); });
  ::setrlimit(RLIMIT_FSIZE, &usual);
  static_cast<void>(std::signal(SIGXFSZ, handler));
  EXPECT_EQ(code, EFBIG);
  EXPECT_EQ(error_code([&] { replacement->commit(""); }), EIO);
  replacement = nullptr;

  EXPECT_EQ(contents("f"), "old");
  EXPECT_EQ(file_count(), 1);
  EXPECT_EQ(error_code([&] { host_.replace_file(directory_, io::Symlinks::Replace); }), EINVAL);
}

TEST_F(System, AReplacementFollowsALinkOnlyIfAsked) {
  create("f", "old");
  std::filesystem::create_symlink("f", path("link"));
  for (const io::Symlinks symlinks : {io::Symlinks::Follow, io::Symlinks::Replace}) {
    const auto replacement = host_.replace_file(path("link"), symlinks);
    replacement->write(symlinks == io::Symlinks::Follow ? "followed" : "replaced");
    replacement->commit("");
  }
  EXPECT_EQ(contents("f") + " " + contents("link"), "followed replaced");
}

TEST_F(System, StandardOutputCanBeEncodedAndDiverted) {
  create("f", "caf\xE9\n");
  const std::optional<io::Codepage> latin = io::Codepage::find("mb8");
  if (!latin) FAIL();
  streams::StreamTable table(host_);
  table.set_input_encoding(*latin);
  streams::Edit edit(host_, std::pmr::new_delete_resource(),
                     [](const std::string& text) { FAIL() << text; });
  edit.start(path("f"), {.read_as = latin});
  table.divert_standard_output(&edit);
  std::string_view record;
  ASSERT_TRUE(table.open_main_input(path("f")).next(record));
  EXPECT_EQ(record, "café");
  table.standard_output().buffer().append("thé");
  table.divert_standard_output(nullptr);
  edit.commit("");
  EXPECT_EQ(contents("f"), "th\xE9");
}

// Each of these would otherwise wait for ever, or for ten minutes.
TEST_F(System, AnInterruptFromAnotherThreadEndsEveryWait) {
  Interrupt interrupt;
  SystemHost host(&interrupt);
  const std::string fifo = path("fifo");
  ASSERT_EQ(::mkfifo(fifo.c_str(), 0600), 0);
  const InheritedPipe pipe(O_CLOEXEC);
  const std::string much(1 << 20, 'x');
  const auto sleeper = [&](io::CommandMode mode) {
    return host.start_command("exec sleep 600", mode, {}, std::pmr::new_delete_resource());
  };
  const std::function<void()> waits[] = {
      [&] { drain(*host.open_file(name_of(pipe.read_end), io::FileMode::Read)); },
      [&] { host.open_file(name_of(pipe.write_end), io::FileMode::Write)->write(much); },
      [&] { drain(*host.open_file(fifo, io::FileMode::Read)); },
      [&] { host.open_file(fifo, io::FileMode::Write); },
      [&] { host.run_command("exec sleep 600", {}); },
      [&] { drain(*sleeper(io::CommandMode::Read)); },
      [&] { sleeper(io::CommandMode::Write)->write(much); },
      [&] { sleeper(io::CommandMode::Write)->close(); },
      [&] { drain(*host.open_socket("tcpd://127.0.0.1:0", {})); },
      [&] { drain(*host.open_socket("udpd://127.0.0.1:0", {})); },
  };
  for (const std::function<void()>& wait : waits) {
    interrupt.clear();
    const std::jthread halter([&] {
      ::usleep(10'000);
      interrupt.request();
    });
    EXPECT_THROW(wait(), Interrupted) << &wait - waits;
  }
}

TEST_F(System, AnInterruptibleHostStillCarriesEverything) {
  const Interrupt interrupt;
  SystemHost host(&interrupt);
  const std::string fifo = path("fifo");
  ASSERT_EQ(::mkfifo(fifo.c_str(), 0600), 0);
  const std::string much(1 << 20, 'x');
  const std::jthread writer([&] { host.open_file(fifo, io::FileMode::Write)->write(much); });
  EXPECT_TRUE(drain(*host.open_file(fifo, io::FileMode::Read)) == much);
  EXPECT_EQ(host.run_command("exit 3", {}), 3);
}

}  // namespace
}  // namespace hawk::os
