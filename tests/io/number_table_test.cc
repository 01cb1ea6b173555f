#include "io/number_table.h"
#include "tests/support/support.h"

#include <gmock/gmock.h>

namespace heart_em {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

TEST(NumberTable, ReadsTablesAsPeopleSaveThem) {
  const test::ScratchFolder folder;
  for (const char *text :
       {"t,p\n0,-1.5\n1,2", "\xef\xbb\xbf\"t\";\"p\";\r\n\"0\";\"-1.5\";\r\n;;\r\n1;2;\r\n",
        "t\tp\r0\t\u22121.5\r1\t2\r", "sep=;\nLoads of 2 May, second trial;\n\nt;p\n0;-1.5\n1;2\n",
        "# From NumPy\n# t p\n 0.0e+00  -1.5e+00\n1 2\n", ",t,p\n0,0,-1.5\n1,1,2\n",
        ",,\n,t,p\n,0,-1.5\n,1,2\n", "t , p\u00a0\n# a remark\n0 , -1.5\n# another\n1 , +2\n",
        "t|p\n0|-1.5\n1|2"}) {
    const NumberTable table = read_number_table(folder.write("a.csv", text));
    EXPECT_THAT(table.names, ElementsAre("t", "p")) << text;
    EXPECT_THAT(table.columns, ElementsAre(ElementsAre(0, 1), ElementsAre(-1.5, 2))) << text;
  }
}

TEST(NumberTable, LeavesUnwantedColumnsUnread) {
  const test::ScratchFolder folder;
  const auto read = [&](const char *text) { return read_number_table(folder.write("a.csv", text), "p"); };
  for (const char *text : {"t,p,phase\n0,-1.5,filling\n1,2,\"ejection, late\"", "t;p;note\n0;-1.5;\n1;2;peak",
                           "t p q\n0 -1.5 NaN\n1 2 3"})
    EXPECT_THAT(read(text).columns, ElementsAre(ElementsAre(0, 1), ElementsAre(-1.5, 2), ElementsAre()))
        << text;
  for (const auto &[text, expected] :
       std::map<std::string, std::string>{{"t,p,note\n0,1,\n1,2,5,", "a.csv:3: and an earlier row"},
                                          {"t,p,note\n0,1,5,\n1,2,", "a.csv:3: and an earlier row"},
                                          {"t q p\n0 1 2\n1 2", "a.csv:3: has 2 values"},
                                          {"t,note,p\n0,a,1\n1,b,", "a.csv:3: p \"\""}})
    EXPECT_THAT(test::error_text(ExitCode::bad_input, [&, &saved = text] { read(saved.c_str()); }),
                HasSubstr(expected));
}

TEST(NumberTable, FindsTheTimeByItsName) {
  EXPECT_EQ((NumberTable{{"tension", "T_a", "t"}}.time_column()), 2U);
  EXPECT_EQ((NumberTable{{"p", "Time [s]"}}.time_column()), 1U);
  EXPECT_EQ((NumberTable{{"Zeit", "p"}}.time_column()), 0U);
}

TEST(NumberTable, NamesThePlaceAndTheCauseOfEachMistake) {
  const test::ScratchFolder folder;
  for (const auto &[text, expected] :
       std::map<std::string, std::string>{{"t;p\n0;1,5", "a.csv:2: p \"1,5\" has a comma"},
                                          {"t,p\n0,\"1,5\"", "a.csv:2: p \"1,5\" has a comma"},
                                          {"t,p\n0,1,5", "a.csv:2: has 3 values"},
                                          {"t p\n0,0 1,5", "decimal point"},
                                          {"t,p,q\n0,,1", "a.csv:2: p \"\" does not start with a number"},
                                          {"t,p\n0,1\nTotal,1", "a.csv:3: t \"Total\""},
                                          {"t,p\nNaN,0\n1,2", "a.csv:2: t \"NaN\""},
                                          {"t,p\n0,1\n#DIV/0!,5\n1,2", "a.csv:3: t \"#DIV/0!\""},
                                          {"0,1\n1,2", "a.csv:1: is the first line"},
                                          {"t,p,p\n0,1,2", "\"p\" is repeated"},
                                          {"t,p \xb5\n0,1", "Save the file as UTF-8"},
                                          {"t,p\n", "no row of numbers"}}) {
    const auto file = folder.write("a.csv", text);
    EXPECT_THAT(test::error_text(ExitCode::bad_input, [&] { read_number_table(file); }), HasSubstr(expected));
  }
  const auto huge = folder.write("b.csv", "");
  std::filesystem::resize_file(huge, (32 << 20) + 1);
  EXPECT_THAT(test::error_text(ExitCode::bad_input, [&] { read_number_table(huge); }), HasSubstr("limit"));
}

} // namespace
} // namespace heart_em
