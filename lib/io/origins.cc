#include "io/origins.h"

#include <algorithm>

namespace heart_em {

std::string child_key(const std::string &parent, const std::string &name) {
  return parent.empty() || name.empty() ? parent + name : parent + "." + name;
}

std::string dotted_key(std::string key) {
  std::ranges::replace(key, '[', '.');
  std::erase(key, ']');
  return key;
}

void Origins::record(const std::string &key, const std::string &place) {
  origins_[dotted_key(key)] = {place, ++count_};
}

void Origins::record_passage(const std::string &key, const std::string &place) {
  origins_.try_emplace(dotted_key(key), Origin{place}).first->second.order = ++count_;
}

void Origins::record_removal(const std::string &key) {
  Origin &origin = origins_[dotted_key(key)];
  origin.order = 0;
  origin.removed_after = source_start_;
  forget_below(key);
}

void Origins::forget_below(const std::string &key) {
  constexpr char after_dot = '.' + 1;
  origins_.erase(origins_.lower_bound(dotted_key(key) + '.'),
                 origins_.lower_bound(dotted_key(key) + after_dot));
}

int Origins::order(const std::string &key) const {
  const auto found = origins_.find(dotted_key(key));
  return found == origins_.end() ? 0 : found->second.order;
}

bool Origins::precedes_removal(const std::string &key, const std::string &removed) const {
  const auto found = origins_.find(dotted_key(removed));
  return found != origins_.end() && found->second.order == 0 && order(key) > 0 &&
         order(key) <= found->second.removed_after;
}

std::optional<std::string> Origins::place(const std::string &key) const {
  if (const auto found = origins_.find(dotted_key(key)); found != origins_.end())
    return found->second.place;
  const auto end_of_parent = key.find_last_of(".[");
  if (end_of_parent == std::string::npos)
    return std::nullopt;
  return place(key.substr(0, end_of_parent));
}

} // namespace heart_em
