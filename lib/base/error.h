#pragma once

#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace heart_em {

enum class ExitCode { done = 0, bug = 1, bad_input = 2, failed = 3, stopped = 4 };

/// A failure that the user can act on. Its text gives the place, the cause and the remedy.
class Error : public std::runtime_error {
public:
  Error(ExitCode code, const std::string &message, std::string key = {})
      : std::runtime_error(message), code_(code), key_(std::move(key)) {}

  ExitCode code() const { return code_; }
  /// The setting at fault as a dotted path, or empty. The program turns it into a file and a line.
  const std::string &key() const { return key_; }

private:
  ExitCode code_;
  std::string key_;
};

/// Bad input. The message starts with the file and the place.
inline Error input_error(const std::string &message) {
  return {ExitCode::bad_input, message};
}

/// A bad setting. The message follows the key, as in "mesh.unit" "is missing; ...".
inline Error setting_error(std::string key, const std::string &message) {
  return {ExitCode::bad_input, message, std::move(key)};
}

/// A solver or a write failed.
inline Error run_error(const std::string &message) {
  return {ExitCode::failed, message};
}

/// "Did you mean "x"?" if one of `names` is close to `word`, otherwise a sentence that lists them.
std::string suggestion(std::string_view word, const std::vector<std::string> &names);

} // namespace heart_em
