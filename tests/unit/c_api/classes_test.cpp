// <Hawk.hpp>.
#include <Hawk.hpp>
#include <map>
#include <utility>

#include "support.hpp"

namespace {

using HAWK::Hawk;
using Source = Hawk::Source;
using Value = Hawk::Value;

// Keeps what the script prints, and otherwise has the standard streams.
class Capturing : public HAWK::HawkStd {
 public:
  Capturing() { EXPECT_EQ(open(), 0); }

  Run* parse_text(const char* text) {
    SourceString source(text);
    return parse(source, Source::NONE);
  }

  int describe(Run& run, Value& ret, Value* args, hawk_oow_t count, const hawk_fnc_info_t*) {
    if (count == 1) {
      formatError(HAWK_EARGTF, nullptr, "give %d", 2);
      return -1;
    }
    args[1].setIndexedStr(Value::IntIndex(1), args[0].toStr(nullptr));
    run.setGlobal(HAWK_GBL_OFS, "-");
    return ret.setFlt(args[0].toFlt() / 2);
  }

  std::string printed;

 protected:
  hawk_ooi_t writeConsole(Console& /*io*/, const hawk_ooch_t* text, hawk_oow_t size) override {
    printed.append(text, size);
    return static_cast<hawk_ooi_t>(size);
  }
};

class OneLine : public Hawk::Console::Handler {
 public:
  using Console = Hawk::Console;

  int open(Console& io) override {
    if (io.getMode() == Console::READ) unread = "x y\n";
    return io.setFileName("memory");
  }
  int close(Console& /*io*/) override { return 0; }
  int flush(Console& /*io*/) override { return 0; }
  int next(Console& /*io*/) override { return 0; }
  hawk_ooi_t read(Console& /*io*/, char* into, hawk_oow_t size) override {
    return static_cast<hawk_ooi_t>(std::exchange(unread, "").copy(into, size));
  }
  hawk_ooi_t readBytes(Console& /*io*/, char* /*into*/, hawk_oow_t /*size*/) override { return -1; }
  hawk_ooi_t write(Console& /*io*/, const char* /*text*/, hawk_oow_t /*size*/) override {
    return -1;
  }
  hawk_ooi_t writeBytes(Console& /*io*/, const char* /*text*/, hawk_oow_t /*size*/) override {
    return -1;
  }

  std::string unread;
};

// Texts by name; the main one has none.
class Shelf : public Source {
 public:
  int open(Data& io) override {
    const auto found = texts.find(io.isMaster() ? "" : io.getName());
    if (found == texts.end()) return -1;
    io.setHandle(&found->second);
    return ++open_count;
  }
  int close(Data& /*io*/) override { return --open_count; }
  hawk_ooi_t read(Data& io, char* into, hawk_oow_t size) override {
    auto& text = *static_cast<std::string*>(io.getHandle());
    return static_cast<hawk_ooi_t>(std::exchange(text, "").copy(into, size));
  }
  hawk_ooi_t write(Data& io, const char* text, hawk_oow_t /*size*/) override {
    static_cast<std::string*>(io.getHandle())->push_back(*text);
    return 1;
  }

  std::map<std::string, std::string> texts;
  int open_count = 0;
};

TEST(Classes, ReportUseOutOfOrder) {
  HAWK::HawkStd hawk;
  EXPECT_EQ(hawk.addGlobal("x"), -1);
  EXPECT_EQ(hawk.getErrorNumber(), HAWK_ESTATE);
  hawk.open();
  EXPECT_EQ(hawk.loop(nullptr), -1);
  EXPECT_STREQ(hawk.getErrorMessageB(), "no program has been parsed");
  EXPECT_EQ(Value().setInt(1), -1);
}

TEST(Classes, MethodsAreFunctions) {
  Capturing hawk;
  hawk.addFunction("describe", 1, 2, "vr",
                   static_cast<Hawk::FunctionHandler>(&Capturing::describe));
  ASSERT_TRUE(hawk.parse_text("BEGIN { x = describe(5, m); print x, m[1]\n describe(1) }"));
  EXPECT_EQ(hawk.loop(nullptr), -1);
  EXPECT_EQ(hawk.printed, "2.5-5\n");
  EXPECT_EQ(hawk.getErrorNumber(), HAWK_EARGTF);
  EXPECT_STREQ(hawk.getErrorMessage(), "give 2");
  EXPECT_EQ(hawk.getErrorLocation().line, 2U);
}

TEST(Classes, ValuesHoldContainersAndOutliveTheirContext) {
  Capturing hawk;
  const int id = hawk.addGlobal("G");
  Hawk::Run* run = hawk.parse_text("@pragma entry f; function f(m) { m[3] = G[4]; return m }");
  Value map;
  Value array(run);
  Value member;
  map.setIndexedFlt(run, Value::Index("k", 1), 1.5);
  member.setStr(run, "text");
  array.scaleArrayed(9);
  array.setArrayedVal(4, member);
  EXPECT_EQ(array.getArrayedSize() * 100 + array.getArrayedLength() * 10 + array.getArrayedCapa(),
            519);
  hawk.setGlobal(id, array);

  Value result;
  ASSERT_EQ(hawk.exec(&result, &map, 1), 0) << hawk.getErrorMessage();
  std::string listing;
  Value::Index key;
  for (auto at = result.getFirstIndex(&key); at != Value::IndexIterator::END;
       at = result.getNextIndex(&key, at)) {
    result.getIndexed(key, &member);
    listing += std::string(key.pointer()) + "=" + member.toStr(nullptr) + " ";
  }
  EXPECT_EQ(listing, "k=1.5 3=text ");

  hawk.resetRunContext();
  EXPECT_EQ(result.getType(), HAWK_VAL_NIL);
  hawk.getGlobal(id, member);
  EXPECT_EQ(member.getType(), HAWK_VAL_NIL);
}

TEST(Classes, ArgumentsAreInputUnlessAHandlerHasItsOwn) {
  Folder folder;
  OneLine handler;
  Capturing hawk;
  const std::string input = folder.write("in", "a b\n");
  for (const char* argument : {"name", input.c_str(), input.c_str()}) hawk.addArgument(argument);
  hawk.parse_text("{ print ARGV[0], FILENAME == \"memory\", $2 }");
  EXPECT_EQ(hawk.loop(nullptr), 0);
  hawk.setConsoleHandler(&handler);
  hawk.resetRunContext();
  EXPECT_EQ(hawk.loop(nullptr), 0);
  EXPECT_EQ(hawk.printed, "name 0 b\nname 0 b\nname 1 y\n");
}

TEST(Classes, SourcesServeIncludesAndTakeTheDeparsedText) {
  Capturing hawk;
  Shelf in;
  Shelf out;
  in.texts = {{"", "@include \"f\"\nBEGIN { print f() }"}, {"f", "function f() { return 4 }"}};
  out.texts = {{"", ""}};
  ASSERT_TRUE(hawk.parse(in, out)) << hawk.getErrorMessage();
  EXPECT_EQ(in.open_count + out.open_count, 0);

  Folder folder;
  folder.write("deparsed", out.texts[""]);
  Capturing::SourceFile file(folder.write("main", "@include \"deparsed\"").c_str());
  ASSERT_TRUE(hawk.parse(file, Source::NONE)) << hawk.getErrorMessage();
  hawk.loop(nullptr);
  EXPECT_EQ(hawk.printed, "4\n");

  in.texts = {{"", "@include \"none\""}};
  EXPECT_FALSE(hawk.parse(in, Source::NONE));
  EXPECT_EQ(in.open_count, 0);
}

TEST(Classes, TakeAnOutputAfterParsingAndTextWithALength) {
  Folder folder;
  HAWK::HawkStd hawk;
  const HAWK::HawkStd::SourceString unused(nullptr);
  HAWK::HawkStd::SourceString source("BEGIN { print word, hawk::typename(word), ARGV[1] }");
  ASSERT_EQ(hawk.open(), 0);
  hawk.addArgument("name");
  hawk.addArgument("cut here", 3);
  const int word = hawk.addGlobal("word");
  Hawk::Run* run = hawk.parse(source, Source::NONE);
  EXPECT_EQ(run->setGlobal(word, "abc", 2), 0);
  EXPECT_EQ(hawk.addConsoleOutput(folder.name("out").c_str()), 0);
  EXPECT_EQ(hawk.loop(nullptr), 0);
  EXPECT_EQ(folder.read("out"), "ab str cut\n");
  EXPECT_STREQ(hawk.getArgument(hawk.getArgumentCount() - 1), "cut");

  Value map(run);
  Value member;
  map.setIndexedMbs(Value::IntIndex(1), "2.5");
  map.getIndexed(Value::IntIndex(1), &member);
  hawk_int_t integer = 0;
  hawk_flt_t real = 0;
  EXPECT_STREQ(member.getTypeName(), "mbs");
  EXPECT_EQ(member.getNum(&integer, &real), 1);
  EXPECT_EQ(map.getIndexedSize() + member.getIndexedSize() + real, 2.5);
}

TEST(Classes, UseTheDefaultAllocatorAndTellOfTheirEnd) {
  struct Empty : HAWK::MmgrStd {
    void* allocMem(hawk_oow_t /*size*/) override { return nullptr; }
  } empty;
  EXPECT_THROW(empty.callocate(1), HAWK::Mmgr::MemoryError);
  EXPECT_EQ(empty.allocate(1, false), nullptr);
  HAWK::Mmgr::setDFL(&empty);
  HAWK::HawkStd starved;
  HAWK::Mmgr::setDFL(nullptr);
  EXPECT_EQ(starved.open(), -1);
  starved.clearError();
  EXPECT_EQ(starved.getErrorNumber(), HAWK_ENOERR);

  struct Watched : HAWK::HawkStd {
    void uponClearing() override { log += "clear "; }
    void uponClosing() override { log += "close"; }
    std::string log;
  } watched;
  EXPECT_EQ(watched.getMmgr(), HAWK::MmgrStd::getInstance());
  watched.open();
  watched.close();
  EXPECT_EQ(watched.log, "clear close");
}

}  // namespace
