#include "tests/support/support.h"

#include <cmath>
#include <cstdlib>
#include <fmt/format.h>
#include <fstream>
#include <sstream>

namespace heart_em::test {
namespace {

std::vector<std::string> fields(std::string line) {
  std::erase(line, '\r');
  std::vector<std::string> result;
  std::istringstream in(line);
  for (std::string field; std::getline(in, field, ',');)
    result.push_back(field);
  return result;
}

} // namespace

std::filesystem::path data_folder() {
  const char *folder = std::getenv("HEART_EM_DATA");
  return folder ? folder : "";
}

std::map<std::string, std::vector<double>> read_csv(const std::filesystem::path &file) {
  std::ifstream in(file);
  std::string line;
  if (!std::getline(in, line))
    throw std::runtime_error("cannot read " + file.string());
  const auto names = fields(line);
  std::map<std::string, std::vector<double>> columns;
  while (std::getline(in, line)) {
    auto row = fields(line);
    row.resize(names.size());
    for (std::size_t i = 0; i < names.size(); ++i) {
      char *end = nullptr;
      const double value = std::strtod(row[i].c_str(), &end);
      columns[names[i]].push_back(end == row[i].c_str() ? NAN : value);
    }
  }
  return columns;
}

std::string error_text(ExitCode code, const std::function<void()> &work) {
  try {
    work();
  } catch (const Error &error) {
    EXPECT_EQ(error.code(), code) << error.what();
    return error.key().empty() ? error.what() : error.key() + " " + error.what();
  }
  ADD_FAILURE() << "no error was thrown";
  return {};
}

void expect_measured(const std::string &name, double value, double ideal, double low, double high) {
  EXPECT_GE(value, low) << name;
  EXPECT_LE(value, high) << name;
  testing::Test::RecordProperty("measured " + name, fmt::format("{} {} {} {}", value, ideal, low, high));
}

ScratchFolder::ScratchFolder() {
  std::string name = std::filesystem::temp_directory_path() / "heart_em_test_XXXXXX";
  if (!mkdtemp(name.data()))
    throw std::runtime_error("cannot make " + name);
  path_ = name;
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

std::filesystem::path ScratchFolder::write(const std::string &name, const std::string &content) const {
  std::ofstream(path_ / name, std::ios::binary) << content;
  return path_ / name;
}

} // namespace heart_em::test
