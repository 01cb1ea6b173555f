#pragma once

#include "base/bytes.h"

#include <filesystem>
#include <optional>
#include <string>

namespace heart_em {

/// The program's version, as in "0.1.0".
std::string version();

/// Results of slow set-up steps, kept on disk under a hash of their inputs.
///
/// Entries are checksummed and appear atomically, so that runs can share a folder. One that is damaged or
/// from another version counts as absent, and a folder that cannot be written only costs time.
class Cache {
public:
  /// A cache that keeps nothing.
  Cache() = default;
  explicit Cache(std::filesystem::path folder) : folder_(std::move(folder)) {}
  /// In $HEART_EM_CACHE, or else in heart_em under $XDG_CACHE_HOME or ~/.cache.
  static Cache of_user();

  /// `kind` names the step and the revision of its method, as in "limit-cycle-1". `inputs` must hold all
  /// that the result depends on, without padding bytes.
  template <typename T, typename Compute>
  T get(const std::string &kind, const Bytes &inputs, const Compute &compute) const {
    if (const auto bytes = load(kind, inputs))
      return unpack<T>(*bytes);
    T value = compute();
    store(kind, inputs, pack(value));
    return value;
  }

  std::optional<Bytes> load(const std::string &kind, const Bytes &inputs) const;
  void store(const std::string &kind, const Bytes &inputs, const Bytes &value) const;

private:
  std::filesystem::path file(const std::string &kind, const Bytes &inputs) const;

  std::filesystem::path folder_;
};

} // namespace heart_em
