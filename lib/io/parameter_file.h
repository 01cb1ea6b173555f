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
  /// checks. It passes over the keys of `left_out`. Bad input throws an `input_error` that names its place.
  ParameterFile(const Section &settings, const std::filesystem::path &file,
                const std::vector<std::string> &overrides = {},
                const std::vector<std::string> &left_out = {});

  /// Whether the input sets this key, or anything below it, and does not remove it again.
  bool given(const std::string &key) const { return order(key) > 0; }
  /// Higher for a key that was set later; 0 if it is not given.
  int order(const std::string &key) const { return origins_.order(key); }
  /// Whether `key` is inherited by a file or an override that removes `removed`.
  bool precedes_removal(const std::string &key, const std::string &removed) const {
    return origins_.precedes_removal(key, removed);
  }
  /// The parameter files that were read, and the files that their settings name.
  const std::vector<std::filesystem::path> &inputs() const { return inputs_; }

  /// A `setting_error` as "file:line: key message", at the nearest given parent of a key that is not given.
  /// Other errors come back as they are.
  Error locate(const Error &error) const;

private:
  std::string file_;
  Origins origins_;
  std::vector<std::filesystem::path> inputs_;
};

} // namespace heart_em
