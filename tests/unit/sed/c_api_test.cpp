// <hawk-sed.h>, and the classes of <Hawk-Sed.hpp> over it.
#include <gtest/gtest.h>
#include <unistd.h>

#include <cstdio>
#include <map>
#include <string>

#include "Hawk-Sed.hpp"

namespace {

using HAWK::SedStd;

class SedC : public testing::Test {
 protected:
  void TearDown() override { hawk_sed_close(sed_); }

  std::string edit(std::string text) {
    const hawk_oocs_t in{text.data(), text.size()};
    hawk_oocs_t out{};
    if (hawk_sed_execstdxstr(sed_, &in, &out, nullptr) != 0) return hawk_sed_geterrmsg(sed_);
    text.assign(out.ptr, out.len);
    hawk_sed_freemem(sed_, out.ptr);
    return text;
  }
  void set_traits(int traits) { ASSERT_EQ(hawk_sed_setopt(sed_, HAWK_SED_TRAIT, &traits), 0); }

  hawk_sed_t* sed_ = hawk_sed_openstd(0, nullptr);
};

TEST_F(SedC, RunsAScriptManyTimes) {
  EXPECT_EQ(edit("a"), "no script has been compiled");
  set_traits(HAWK_SED_EXTENDEDREX);
  ASSERT_EQ(hawk_sed_compstdoocstr(sed_, "s/a+/x/p"), 0);
  EXPECT_EQ(edit("aa\nb"), "x\nx\nb");
  set_traits(HAWK_SED_QUIET);
  EXPECT_EQ(edit("aa\nb"), "x\n");
}

TEST_F(SedC, ServesEveryStreamThroughHandlers) {
  static std::map<std::string, std::string> files;
  static int open_count = 0;
  const hawk_sed_io_impl_t serve = [](hawk_sed_t* sed, hawk_sed_io_cmd_t cmd,
                                      hawk_sed_io_arg_t* arg, char* data,
                                      hawk_oow_t size) -> hawk_ooi_t {
    const std::string name = arg->path != nullptr       ? arg->path
                             : cmd == HAWK_SED_IO_WRITE ? "out"
                                                        : "in";
    if (!files.contains(name)) return -1;
    if (cmd == HAWK_SED_IO_WRITE) return files[name] += *data, 1;
    if (cmd != HAWK_SED_IO_READ) return open_count += cmd == HAWK_SED_IO_OPEN ? 1 : -1, 1;
    if (hawk_sed_getlinenum(sed) == 0) hawk_sed_setlinenum(sed, 10);
    size = files[name].copy(data, size);
    files[name].erase(0, size);
    return static_cast<hawk_ooi_t>(size);
  };
  files = {{"in", "=\nr extra\nr missing\nw copy"}, {"out", ""}, {"extra", "x\n"}, {"copy", ""}};
  ASSERT_EQ(hawk_sed_comp(sed_, serve), 0);
  files["in"] = "a\nb\n";
  ASSERT_EQ(hawk_sed_exec(sed_, serve, serve), 0) << hawk_sed_geterrmsg(sed_);
  EXPECT_EQ(files["out"] + files["copy"], "11\na\nx\n12\nb\na\nb\n");
  EXPECT_EQ(hawk_sed_getlinenum(sed_), 12U);
  files.erase("copy");
  EXPECT_EQ(hawk_sed_exec(sed_, serve, serve), -1);
  EXPECT_EQ(open_count, 0);

  hawk_sed_halt(sed_);
  EXPECT_EQ(hawk_sed_ishalt(sed_), 1);
  hawk_sed_ecb_t closing{[](hawk_sed_t*, void*) { files.clear(); }, nullptr, nullptr};
  hawk_sed_pushecb(sed_, &closing);
  hawk_sed_close(std::exchange(sed_, nullptr));
  EXPECT_TRUE(files.empty());
}

TEST_F(SedC, ErrorsHaveANumberAndAPlace) {
  ASSERT_EQ(hawk_sed_compstdoocstr(sed_, "p\n k"), -1);
  EXPECT_EQ(hawk_sed_geterrnum(sed_), HAWK_ESYNTAX);
  EXPECT_EQ(hawk_sed_geterrloc(sed_)->line, 2U);
  EXPECT_EQ(hawk_sed_geterrloc(sed_)->colm, 2U);
  set_traits(HAWK_SED_SANDBOX);
  ASSERT_EQ(hawk_sed_compstdoocstr(sed_, "w file"), -1);
  EXPECT_EQ(hawk_sed_geterrnum(sed_), HAWK_EPERM);
  ASSERT_EQ(hawk_sed_compstdoocstr(sed_, "p"), 0);
  ASSERT_EQ(hawk_sed_execstdfile(sed_, "/absent/file", "/dev/null", nullptr), -1);
  EXPECT_EQ(hawk_sed_geterrnum(sed_), HAWK_ENOENT);
}

TEST_F(SedC, FilesAndStringsFormOneStream) {
  const std::string path = testing::TempDir() + "sed_c_" + std::to_string(getpid());
  std::string text = "é\n";
  hawk_sed_iostd_t items[3] = {{HAWK_SED_IOSTD_BCS, {.bcs = {text.data(), text.size()}}}};
  hawk_sed_iostd_t file{HAWK_SED_IOSTD_FILE,
                        {.file = {path.c_str(), hawk_get_cmgr_by_name("mb8")}}};
  ASSERT_EQ(hawk_sed_compstdoocstr(sed_, "$="), 0);
  ASSERT_EQ(hawk_sed_execstd(sed_, items, &file), 0);
  EXPECT_EQ(hawk_sed_execstdfile(sed_, path.c_str(), path.c_str(), nullptr), -1);
  items[1] = file;
  hawk_sed_iostd_t out{HAWK_SED_IOSTD_BCS, {}};
  ASSERT_EQ(hawk_sed_execstd(sed_, items, &out), 0);
  EXPECT_STREQ(out.u.bcs.ptr, "é\n1\n3\né\n");
  hawk_sed_freemem(sed_, out.u.bcs.ptr);
  std::remove(path.c_str());
}

TEST(SedClasses, EditStringsAndCanBeHalted) {
  struct Halting : SedStd::StringStream {
    hawk_ooi_t write(Data& io, const hawk_ooch_t* /*text*/, hawk_oow_t size) override {
      static_cast<HAWK::Sed*>(io)->halt();
      return static_cast<hawk_ooi_t>(size);
    }
  } halting;
  SedStd sed;
  SedStd::StringStream script(":a;/loop/{p;ba};y/a/b/");
  SedStd::StringStream endless("loop\n");
  SedStd::StringStream in("aaa", 2);
  SedStd::StringStream out;
  EXPECT_EQ(sed.compile(script), -1);
  ASSERT_EQ(sed.open(), 0);
  ASSERT_EQ(sed.compile(script), 0);
  EXPECT_EQ(sed.execute(endless, halting), -1);
  EXPECT_EQ(sed.getErrorNumber(), HAWK_EINTR);
  ASSERT_EQ(sed.execute(in, out), 0);
  EXPECT_STREQ(out.getOutput(), "bb");
  SedStd::FileStream absent("/absent/file");
  EXPECT_EQ(sed.compile(absent), -1);
  EXPECT_EQ(sed.getErrorNumber(), HAWK_ENOENT);
}

}  // namespace
