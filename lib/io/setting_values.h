#pragma once

#include "base/section.h"
#include "io/yaml_tree.h"

// One setting: from YAML, and back.
namespace heart_em {

/// Sets the entry's member. A bad value throws a `setting_error` of `key`.
void read_value(const Section::Entry &entry, const YamlNode &node, const std::string &key,
                const std::filesystem::path &folder);

/// YAML from which `read_value` gets the same value; nothing if it is absent, or for a section.
std::optional<std::string> value_text(const Section::Entry &entry);

/// What a present group, a list or a map holds, as a section; the keys of a list are its indices.
std::optional<Section> contents(const Section::Entry &entry);

/// As in "above 0 s" or "from 0 to 1"; empty if any value will do.
std::string range_text(const Range &range, const std::string &unit);

/// A key as YAML, in quotes if it needs them.
std::string key_text(const std::string &key);

/// The item that `name` picks from a list. It may be `size`, for a new item.
std::size_t item_index(const std::string &name, std::size_t size, const std::string &key);

/// The absolute form of a path that a user wrote in `folder`.
std::filesystem::path user_path(const std::string &text, const std::filesystem::path &folder);

} // namespace heart_em
