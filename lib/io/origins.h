#pragma once

#include <map>
#include <optional>
#include <string>

namespace heart_em {

/// The key of `name` in the section `parent`, which is empty for the top.
std::string child_key(const std::string &parent, const std::string &name);

/// The key with "a[0].b" spelled "a.0.b".
std::string dotted_key(std::string key);

/// Where, and in what order, the keys of an input were set.
class Origins {
public:
  /// Marks the start of a file, or of the overrides.
  void start_source() { source_start_ = count_; }
  void record(const std::string &key, const std::string &place);
  /// Records a section that the input only passes through. It keeps an earlier place.
  void record_passage(const std::string &key, const std::string &place);
  /// Makes a recorded key count as not given, and forgets all below it.
  void record_removal(const std::string &key);
  void forget_below(const std::string &key);

  /// Whether the key was set or removed.
  bool has(const std::string &key) const { return origins_.contains(dotted_key(key)); }
  /// From 1 up; 0 if the key is not given.
  int order(const std::string &key) const;
  /// Whether `key` was last set in an earlier source than one that removed `removed`.
  bool precedes_removal(const std::string &key, const std::string &removed) const;
  /// That of the key, or else of its nearest recorded parent.
  std::optional<std::string> place(const std::string &key) const;

private:
  struct Origin {
    std::string place;
    int order = 0;
    int removed_after = 0; ///< The last order before the source that removed it.
  };
  std::map<std::string, Origin> origins_;
  int count_ = 0, source_start_ = 0;
};

} // namespace heart_em
