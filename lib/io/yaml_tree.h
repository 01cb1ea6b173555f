#pragma once

#include "base/error.h"

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace heart_em {

/// A value of the input, with aliases and merge keys expanded.
struct YamlNode {
  /// `empty` is a key with nothing after it; `none` is an unquoted none, null or ~.
  enum Kind { empty, none, text, list, map };

  Kind kind = empty;
  std::string value; ///< Of a text or a none, as written.
  std::string name;  ///< Its key, if it stands in a map.
  int line = 0;      ///< Of its key if it has one. It is 0 for the sections that an override passes through.
  bool is_quoted = false;
  std::vector<YamlNode> children;
  /// On the command line: the unquoted value as typed, which a text or a path takes whole.
  std::optional<std::string> typed;

  const YamlNode *find(const std::string &key) const;
};

/// A parameter file, or one override.
struct YamlSource {
  std::string name;
  std::filesystem::path folder; ///< What its paths are relative to.
  YamlNode root;
  bool is_override = false;

  static YamlSource of_file(const std::filesystem::path &file);
  /// "a.b=value" as the map {a: {b: value}}.
  static YamlSource of_override(const std::string &assignment);

  /// "file:line", or the override.
  std::string place(int line) const;
  Error fault(int line, const std::string &message) const {
    return input_error(place(line) + ": " + message);
  }
};

bool is_utf8(std::string_view text);

} // namespace heart_em
