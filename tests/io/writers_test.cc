#include "io/log.h"
#include "io/table.h"
#include "io/trace_file.h"
#include "tests/support/support.h"

#include <csignal>
#include <gmock/gmock.h>
#include <pty.h>
#include <sys/resource.h>

namespace heart_em {
namespace {

using testing::HasSubstr;

struct Writers : testing::Test {
  test::ScratchFolder folder;
  std::filesystem::path path = folder.path() / "new" / "file";

  std::string content() const { return read_text_file(path, 1000); }
};

TEST_F(Writers, TracesAreOnDiskAfterEachRow) {
  TraceFile traces(path, {"t_s", "a,\"b\""});
  traces.write(std::array{0.001, 1.0 / 3});
  EXPECT_EQ(content(), "t_s,\"a,\"\"b\"\"\"\n0.001,0.3333333333333333\n");
}

TEST_F(Writers, TracesContinueAfterTheLastKeptRow) {
  for (const auto &[before, until] : {std::pair{"t,x\n0,5\n1,6\n2,7\n", 1.0}, {"t,x\n0,5\n1,6\n2,", 9.0}}) {
    write_atomically(path, before);
    TraceFile(path, {"t", "x"}, until).write(std::array{2.0, 8.0});
    EXPECT_EQ(content(), "t,x\n0,5\n1,6\n2,8\n");
  }
  EXPECT_THAT(test::error_text(ExitCode::bad_input,
                               [&] {
                                 TraceFile(path, {"t", "y"}, 1.0);
                               }),
              HasSubstr("other columns"));
}

TEST_F(Writers, AFailedWriteNamesItsCauseAndSparesTheOldFile) {
  write_atomically(path, "old");
  EXPECT_THAT(test::error_text(ExitCode::failed, [&] { write_atomically(path / "below", "x"); }),
              HasSubstr("cannot write " + path.string()));

  rlimit before{};
  getrlimit(RLIMIT_FSIZE, &before);
  const rlimit small{4, before.rlim_max};
  const auto handler = std::signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &small);
  const auto message = test::error_text(ExitCode::failed, [&] { write_atomically(path, "too long"); });
  setrlimit(RLIMIT_FSIZE, &before);
  std::signal(SIGXFSZ, handler);
  EXPECT_THAT(message, HasSubstr("File too large. Free some space"));
  EXPECT_EQ(content(), "old");
  EXPECT_FALSE(std::filesystem::exists(path.string() + ".part"));
}

TEST_F(Writers, TheLogFileHoldsWhatWasPrinted) {
  const auto screen_path = folder.path() / "screen";
  std::FILE *screen = std::fopen(screen_path.c_str(), "w");
  for (const bool speaks : {true, false}) {
    Log log(speaks, screen);
    log.print("early");
    log.copy_to(path);
    log.progress(0.5, "half");
    log.progress(1, "all");
    log.print("a\x1b[2J\n");
  }
  std::fclose(screen);
  EXPECT_EQ(content(), "early\n 50 %  half\n100 %  all\na [2J\n");
  EXPECT_EQ(read_text_file(screen_path, 1000), content());
}

TEST(Log, ProgressRewritesItselfOnATerminal) {
  int reader = 0, writer = 0;
  const winsize size{.ws_row = 24, .ws_col = 12};
  ASSERT_EQ(openpty(&reader, &writer, nullptr, nullptr, &size), 0);
  std::FILE *terminal = fdopen(writer, "w");
  {
    Log log(true, terminal);
    log.progress(0, "a long status");
    log.print("note");
  }
  std::string shown;
  for (char c = 0; c != '\n' && read(reader, &c, 1) == 1;)
    shown += c;
  EXPECT_EQ(shown, "\r\x1b[K  0 %  a lo\r\x1b[Knote\r\n");
  std::fclose(terminal);
  close(reader);
}

TEST(Log, DurationsTakeFittingUnits) {
  EXPECT_EQ(format_duration(41.6), "42 s");
  EXPECT_EQ(format_duration(59.7), "1 min 00 s");
  EXPECT_EQ(format_duration(7800), "2 h 10 min");
}

TEST(Table, AlignsByCharacters) {
  Table table({"Part", "µs"});
  table.add_row({"é", "1234"});
  table.add_row({"longer"});
  EXPECT_EQ(table.text(), "Part      µs\n------  ----\né       1234\nlonger\n");
}

TEST(Resources, PartsAddUpInTheOrderOfFirstUse) {
  Timings timings;
  EXPECT_EQ(timings.measure("outer",
                            [&] {
                              timings.add("inner", 2);
                              return 7;
                            }),
            7);
  timings.add("inner", 3);
  EXPECT_EQ(timings.parts().front().first, "outer");
  EXPECT_EQ(timings.seconds("inner"), 5);
}

TEST(Resources, PeakMemoryFollowsAnAllocation) {
  const double wanted = peak_memory_mb() + 16;
  const std::string block(static_cast<std::size_t>(wanted) << 20, 'x');
  ASSERT_EQ(block.find('y'), std::string::npos);
  EXPECT_GT(peak_memory_mb(), wanted - 1);
  EXPECT_LT(peak_memory_mb(), 2 * wanted);
}

} // namespace
} // namespace heart_em
