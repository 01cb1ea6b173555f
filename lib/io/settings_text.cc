#include "io/settings_text.h"

#include "base/cache.h"
#include "io/origins.h"
#include "io/setting_values.h"

#include <algorithm>
#include <fmt/format.h>

namespace heart_em {
namespace {

using Lines = std::vector<std::string>;

const Section::Entry *find(const Section &section, const std::string &key) {
  const auto found = std::ranges::find(section.entries(), key, &Section::Entry::key);
  return found == section.entries().end() ? nullptr : &*found;
}

/// What the reader starts from when it meets the contents of `entry` and holds `fallback`.
Section starting_point(const Section::Entry &entry, const Section::Entry *fallback) {
  Section inner;
  if (!fallback)
    return inner;
  if (const auto *group = std::get_if<Section::Group>(&fallback->target)) {
    group->declare(inner);
    return inner;
  }
  if (const auto *list = std::get_if<Section::List>(&fallback->target))
    list->reset(std::get<Section::List>(entry.target).size());
  if (const auto *map = std::get_if<Section::Map>(&fallback->target))
    for (const std::string &name : std::get<Section::Map>(entry.target).names())
      map->declare(name, inner);
  return contents(*fallback).value_or(inner);
}

void append_block(Lines &lines, const std::string &head, const Lines &body, const char *if_empty) {
  if (body.empty())
    return lines.push_back(head + " " + if_empty);
  if (head != "-")
    lines.push_back(head);
  for (const std::string &line : body)
    lines.push_back((head == "-" && &line == &body.front() ? "- " : "  ") + line);
}

Lines yaml_lines(const Section &section, const Section &defaults, const std::string &key, bool is_list,
                 const KeyFilter &applies) {
  Lines lines;
  for (const Section::Entry &entry : section.entries()) {
    if (applies && !applies(child_key(key, entry.key)))
      continue;
    const std::string head = is_list ? "-" : key_text(entry.key) + ":";
    const Section::Entry *fallback = find(defaults, entry.key);
    if (const auto text = value_text(entry)) {
      lines.push_back(head + " " + *text);
    } else if (const auto inner = contents(entry)) {
      const bool has_items = std::holds_alternative<Section::List>(entry.target);
      const Section start = starting_point(entry, fallback);
      Lines body = yaml_lines(*inner, start, child_key(key, entry.key), has_items, applies);
      if (std::holds_alternative<Section::Map>(entry.target))
        for (const Section::Entry &item : start.entries())
          if (!find(*inner, item.key))
            body.push_back(key_text(item.key) + ": none");
      append_block(lines, head, body, has_items ? "[]" : "{}");
    } else if (fallback && (value_text(*fallback) || contents(*fallback))) {
      lines.push_back(head + " none");
    }
  }
  return lines;
}

void for_each_entry(const Section &section, const std::string &key,
                    const std::function<void(const std::string &, const Section::Entry &)> &visit) {
  for (const Section::Entry &entry : section.entries()) {
    visit(child_key(key, entry.key), entry);
    if (const auto inner = contents(entry))
      for_each_entry(*inner, child_key(key, entry.key), visit);
  }
}

} // namespace

std::string resolved_yaml(const Section &settings, const Section &defaults, const KeyFilter &applies) {
  return fmt::format("# Every value used by heart_em {}. Running this file repeats the run.\n{}\n", version(),
                     fmt::join(yaml_lines(settings, defaults, "", false, applies), "\n"));
}

std::map<std::string, std::string> flat_values(const Section &settings) {
  std::map<std::string, std::string> values;
  for_each_entry(settings, "", [&](const std::string &key, const Section::Entry &entry) {
    if (const auto text = value_text(entry))
      values[key] = *text;
  });
  return values;
}

Bytes fingerprint(const Section &settings) {
  ByteWriter write;
  for_each_entry(settings, "", [&](const std::string &key, const Section::Entry &entry) {
    write(key, value_text(entry).value_or(contents(entry) ? "{}" : "none"));
    std::error_code absent;
    if (const auto *path = std::get_if<std::filesystem::path *>(&entry.target))
      write(std::filesystem::file_size(**path, absent),
            std::filesystem::last_write_time(**path, absent).time_since_epoch().count());
  });
  return std::move(write.bytes);
}

} // namespace heart_em
