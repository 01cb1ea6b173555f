#include "tests/ionic/biomarkers.h"
#include "tests/support/support.h"

#include <fstream>
#include <gmock/gmock.h>
#include <sys/wait.h>

namespace heart_em {
namespace {

class HeartCell : public testing::Test {
protected:
  int run(const std::string &arguments) const {
    const std::string command =
        "cd '" + folder.path().string() + "' && '" HEART_CELL "' " + arguments + " 2>errors";
    return WEXITSTATUS(std::system(command.c_str()));
  }

  CellBeat beat(const std::string &arguments) const {
    EXPECT_EQ(run(arguments + " --output beat.csv"), 0);
    const auto columns = test::read_csv(folder.path() / "beat.csv");
    return {columns.at("t_ms"), columns.at("V_mV"), columns.at("Ca_i_uM")};
  }

  void expect_error(int code, const std::string &arguments, const std::string &text) const {
    EXPECT_EQ(run(arguments), code) << arguments;
    std::string message;
    std::getline(std::ifstream(folder.path() / "errors"), message);
    EXPECT_THAT(message, testing::HasSubstr(text));
  }

  const test::ScratchFolder folder;
};

TEST_F(HeartCell, WritesTheLastBeat) {
  // By Myokit, from the CellML file.
  const double apd90 = test::Biomarkers(beat("ttp06_epi --period 0.8s --beats 20")).apd90;
  EXPECT_NEAR(apd90, 304.832, 0.05);

  const CellBeat blocked = beat("--set g_Kr=0.0765 ttp06_epi --beats 20 --dt 50us");
  EXPECT_EQ(blocked.time_ms.size(), 16001);
  EXPECT_EQ(blocked.time_ms.back(), 800);
  EXPECT_GT(test::Biomarkers(blocked).apd90, apd90 + 10);
}

TEST_F(HeartCell, ExplainsBadInput) {
  expect_error(2, "", "model is required");
  expect_error(2, "ttp06_edno", "Did you mean \"ttp06_endo\"?");
  expect_error(2, "crn --set g_CaL=0.1", "Did you mean \"g_Ca_L\"?");
  expect_error(2, "crn --set g_Kr", "has no value");
  expect_error(2, "crn --set g_Kr=half", "--set g_Kr: \"half\"");
  expect_error(2, "crn --set K_o=0", "Give a number above 0; the default is 5.4");
  expect_error(2, "crn --period 800", "--period: \"800\"");
  expect_error(2, "crn --period 1ms", "cannot be paced every 1 ms");
  expect_error(2, "crn --beats 0", "at least 1");
  expect_error(2, "crn --dt 1ms", "up to 0.1 ms");
  expect_error(2, "crn --dt 0.03ms", "not a whole number of steps");
}

TEST_F(HeartCell, ReportsFailures) {
  expect_error(3, "ttp06_epi --dt 0.05ms --set g_Na=5000", "left the physical range");
  expect_error(3, "crn --output missing/beat.csv", "Cannot write missing/beat.csv");
}

} // namespace
} // namespace heart_em
