#pragma once

#include "base/error.h"
#include "base/section.h"
#include "io/origins.h"

namespace heart_em {

/// Reads a parameter file into settings, and remembers where each key was set. It does not communicate.
///
/// Keys are dotted paths. An item of a list is "stimuli.0" or "stimuli[0]".
class ParameterFile {
public:
  /// Applies the files that `file` extends, then `file`, then each "key=value" of `overrides`, and runs the
  /// checks. Bad input throws an `input_error` that names its place.
  ParameterFile(const Section &settings, const std::filesystem::path &file,
                const std::vector<std::string> &overrides = {});

  /// Whether the input sets this key, or anything below it, and does not remove it again.
  bool given(const std::string &key) const { return order(key) > 0; }
  /// Higher for a key that was set later; 0 if it is not given.
  int order(const std::string &key) const { return origins_.order(key); }

  /// A `setting_error` as "file:line: key message", at the nearest given parent of a key that is not given.
  /// Other errors come back as they are.
  Error locate(const Error &error) const;

private:
  std::string file_;
  Origins origins_;
};

} // namespace heart_em
