#pragma once

#include "base/bytes.h"
#include "base/section.h"

// The values of settings, written out.
namespace heart_em {

/// Whether a dotted key, with all below it, is wanted. An empty filter wants every key.
using KeyFilter = std::function<bool(const std::string &key)>;

/// A parameter file that turns `defaults`, which it uses as scratch space, into `settings` to the bit.
std::string resolved_yaml(const Section &settings, const Section &defaults, const KeyFilter &applies);

/// Each value as YAML text, by dotted key. Absent values and sections have no entry.
std::map<std::string, std::string> flat_values(const Section &settings);

/// All values, and the size and date of each file that they name, as the inputs of a cache entry.
Bytes fingerprint(const Section &settings);

template <typename Settings>
std::string resolved_yaml(Settings settings, const KeyFilter &applies = {}) {
  Settings defaults{};
  return resolved_yaml(declarations(settings), declarations(defaults), applies);
}

template <typename Settings>
std::map<std::string, std::string> flat_values(Settings settings) {
  return flat_values(declarations(settings));
}

template <typename Settings>
Bytes fingerprint(Settings settings) {
  return fingerprint(declarations(settings));
}

} // namespace heart_em
