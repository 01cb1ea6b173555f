#pragma once

#include "base/error.h"

#include <cmath>
#include <filesystem>
#include <functional>
#include <gtest/gtest.h>
#include <map>
#include <string>
#include <vector>

namespace heart_em::test {

/// Other people's reference data, in the folder that HEART_EM_DATA names; empty without it.
std::filesystem::path data_folder();

/// The columns of a CSV file with one header line. A field that is no number reads as NaN.
std::map<std::string, std::vector<double>> read_csv(const std::filesystem::path &file);

/// The key and the message of the Error that `work` throws. The test fails unless it has this `code`.
std::string error_text(ExitCode code, const std::function<void()> &work);

/// Expects a measured value between two bounds, and records it beside the ideal for scripts/verify.
void expect_measured(const std::string &name, double value, double ideal, double low, double high = HUGE_VAL);

/// A new, empty folder of this rank, removed at the end of its scope.
class ScratchFolder {
public:
  ScratchFolder();
  ScratchFolder(const ScratchFolder &) = delete;
  ScratchFolder &operator=(const ScratchFolder &) = delete;
  ~ScratchFolder();

  const std::filesystem::path &path() const { return path_; }
  /// Writes a file and returns its path.
  std::filesystem::path write(const std::string &name, const std::string &content) const;

private:
  std::filesystem::path path_;
};

} // namespace heart_em::test

#define SKIP_WITHOUT_DATA()                                                                                  \
  if (heart_em::test::data_folder().empty())                                                                 \
  GTEST_SKIP() << "needs the reference data: set HEART_EM_DATA"
