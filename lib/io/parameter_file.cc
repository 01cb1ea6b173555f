#include "io/parameter_file.h"

#include "io/files.h"
#include "io/setting_values.h"

#include <algorithm>
#include <fmt/format.h>

namespace heart_em {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t max_extended_files = 32;

using Keys = std::vector<std::string>;
using Paths = std::vector<fs::path>;

/// Applies one file or override to the settings.
class SourceReader {
public:
  SourceReader(const YamlSource &source, const Keys &left_out, Origins &origins)
      : source_(source), left_out_(left_out), origins_(origins) {}

  void read_section(const Section &section, const YamlNode &node, const std::string &key) const {
    for (const YamlNode &child : node.children) {
      if (key.empty() && child.name == "extends" && !source_.is_override)
        continue;
      const auto entry = std::ranges::find(section.entries(), child.name, &Section::Entry::key);
      if (entry == section.entries().end())
        throw unknown_key(section, child, key);
      read_entry(*entry, child, child_key(key, child.name));
    }
  }

private:
  Error unknown_key(const Section &section, const YamlNode &node, const std::string &parent) const {
    std::vector<std::string> names;
    for (const Section::Entry &entry : section.entries())
      names.push_back(entry.key);
    const bool is_dotted = std::ranges::count(names, node.name.substr(0, node.name.find('.'))) > 0;
    if (parent.empty() && !source_.is_override)
      names.emplace_back("extends");
    const std::string hint =
        is_dotted ? "In a file, a key stands indented under its section." : suggestion(node.name, names);
    return source_.fault(node.line,
                         fmt::format("unknown key \"{}\". {}", child_key(parent, node.name), hint));
  }

  void record(const YamlNode &node, const std::string &key) const {
    if (node.line == 0)
      origins_.record_passage(key, source_.place(node.line));
    else
      origins_.record(key, source_.place(node.line));
  }

  void read_entry(const Section::Entry &entry, const YamlNode &node, const std::string &key) const {
    if (std::ranges::count(left_out_, key) > 0)
      return;
    record(node, key);
    try {
      if (const auto *group = std::get_if<Section::Group>(&entry.target))
        return read_group(*group, node, key);
      if (const auto *list = std::get_if<Section::List>(&entry.target))
        return read_list(*list, node, key);
      if (const auto *map = std::get_if<Section::Map>(&entry.target))
        return read_map(*map, node, key);
      origins_.record(key, source_.place(node.line));
      read_value(entry, node, key, source_.folder);
      if (const auto text = value_text(entry); !text || (node.kind == YamlNode::none && text == R"("")"))
        origins_.record_removal(key);
    } catch (const Error &error) {
      if (error.key().empty())
        throw;
      throw source_.fault(node.line, fmt::format("{} {}", error.key(), error.what()));
    }
  }

  static void expect_keys(const YamlNode &node, const std::string &key) {
    if (node.kind == YamlNode::list)
      throw setting_error(key, "is a section, not a list. Write its keys without dashes or brackets.");
    if (node.kind == YamlNode::text)
      throw setting_error(key, fmt::format("is a section, not a value such as \"{}\". Give keys below it, "
                                           "each as \"key: value\", with a space after the colon.",
                                           node.value));
  }

  void read_group(const Section::Group &group, const YamlNode &node, const std::string &key) const {
    if (node.kind == YamlNode::none) {
      if (!group.remove)
        throw setting_error(key, "is always there, and cannot be removed. Set its keys instead.");
      group.remove();
      return origins_.record_removal(key);
    }
    if (node.kind == YamlNode::empty && group.remove)
      throw setting_error(key, "is empty. Write {} to have it with its defaults, or none to do without it.");
    expect_keys(node, key);
    Section inner;
    group.declare(inner);
    read_section(inner, node, key);
  }

  void read_list(const Section::List &list, const YamlNode &node, const std::string &key) const {
    if (node.kind == YamlNode::text || node.kind == YamlNode::empty)
      throw setting_error(key, "is a list. Start each item with \"- \", or write [] for no items.");
    const bool by_index = node.kind == YamlNode::map;
    if (!by_index) {
      list.reset(0);
      origins_.forget_below(key);
    }
    if (node.kind == YamlNode::none)
      origins_.record_removal(key);
    for (const YamlNode &item : node.children) {
      const std::size_t i = by_index ? item_index(item.name, list.size(), key) : list.size();
      if (item.kind == YamlNode::none || item.kind == YamlNode::empty)
        throw setting_error(
            key, fmt::format("has nothing for item {}. To drop an item, give the list without it.", i));
      if (i == list.size())
        list.grow();
      const Section::Group group{.declare = [&](Section &inner) { list.declare(i, inner); }};
      read_entry({.target = group}, item, child_key(key, std::to_string(i)));
    }
  }

  void read_map(const Section::Map &map, const YamlNode &node, const std::string &key) const {
    expect_keys(node, key);
    if (node.kind == YamlNode::none) {
      std::ranges::for_each(map.names(), map.remove);
      origins_.record_removal(key);
    }
    for (const YamlNode &item : node.children) {
      const std::string item_key = child_key(key, item.name);
      if (item.kind != YamlNode::none) {
        Section inner;
        map.declare(item.name, inner);
        read_entry(inner.entries().front(), item, item_key);
        continue;
      }
      if (const auto names = map.names();
          std::ranges::count(names, item.name) == 0 && !origins_.has(item_key))
        throw source_.fault(item.line, fmt::format("{} has no entry \"{}\" to remove. {}", key, item.name,
                                                   suggestion(item.name, names)));
      map.remove(item.name);
      record(item, item_key);
      origins_.record_removal(item_key);
    }
  }

  const YamlSource &source_;
  const Keys &left_out_;
  Origins &origins_;
};

/// `chain` holds the files that extend this one, and gets it and those that it extends.
void read_file(const Section &settings, const fs::path &file, const Keys &left_out, Paths &chain,
               Origins &origins) {
  const auto source = YamlSource::of_file(file);
  chain.push_back(file);
  if (const YamlNode *extends = source.root.find("extends"); extends && extends->kind != YamlNode::none) {
    if (extends->value.empty())
      throw source.fault(extends->line, "extends takes the name of one file.");
    const fs::path base = user_path(extends->value, source.folder);
    if (const std::string cause = why_missing(base); !cause.empty())
      throw source.fault(extends->line, "extends " + cause);
    std::error_code ignored;
    if (std::ranges::any_of(chain,
                            [&](const fs::path &other) { return fs::equivalent(base, other, ignored); }))
      throw source.fault(
          extends->line,
          fmt::format("extends \"{}\", which leads back to this file. Break the cycle.", extends->value));
    if (chain.size() >= max_extended_files)
      throw source.fault(extends->line,
                         fmt::format("extends passes the limit of {} files in a row.", max_extended_files));
    read_file(settings, base, left_out, chain, origins);
  }
  origins.start_source();
  SourceReader(source, left_out, origins).read_section(settings, source.root, "");
}

/// Inner sections come first, so that a rule between sections can count on each being sound.
void check(const Section &section, const std::string &key, Paths &inputs) {
  for (const Section::Entry &entry : section.entries()) {
    const std::string entry_key = child_key(key, entry.key);
    if (const auto *path = std::get_if<fs::path *>(&entry.target); path && !(*path)->empty()) {
      if (const std::string cause = why_missing(**path); !cause.empty())
        throw setting_error(entry_key, cause);
      inputs.push_back(**path);
    }
    if (const auto inner = contents(entry))
      check(*inner, entry_key, inputs);
  }
  try {
    for (const auto &rule : section.checks())
      rule();
  } catch (const Error &error) {
    throw Error(error.code(), error.what(), child_key(key, error.key()));
  }
}

} // namespace

ParameterFile::ParameterFile(const Section &settings, const fs::path &file,
                             const std::vector<std::string> &overrides, const Keys &left_out)
    : file_(file.string()) {
  read_file(settings, file, left_out, inputs_, origins_);
  origins_.start_source();
  for (const std::string &assignment : overrides) {
    const auto source = YamlSource::of_override(assignment);
    SourceReader(source, left_out, origins_).read_section(settings, source.root, "");
  }
  try {
    check(settings, "", inputs_);
  } catch (const Error &error) {
    throw locate(error);
  }
}

Error ParameterFile::locate(const Error &error) const {
  if (error.key().empty())
    return error;
  return {error.code(),
          fmt::format("{}: {} {}", origins_.place(error.key()).value_or(file_), error.key(), error.what())};
}

} // namespace heart_em
