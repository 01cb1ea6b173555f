#include "parallel/state_archive.h"

#include "base/error.h"

#include <algorithm>
#include <fmt/format.h>

namespace heart_em {
namespace {

Error misfit(const std::string &name) {
  return input_error(
      fmt::format("the checkpoint's \"{}\" is missing or belongs to another case. Resume with the "
                  "parameter file that wrote it, or start a new run.",
                  name));
}

template <typename Map>
const auto &entry_of(const Map &map, const std::string &name) {
  const auto found = map.find(name);
  if (found == map.end())
    throw misfit(name);
  return found->second;
}

} // namespace

const std::vector<double> &Snapshot::numbers_of(const std::string &name) const {
  return entry_of(numbers, name);
}

const std::string &Snapshot::text_of(const std::string &name) const {
  return entry_of(texts, name);
}

std::vector<double> StateArchive::fetch(const std::string &name, std::size_t least_size) const {
  std::vector<double> whole;
  ranks_.on_root([&] { whole = snapshot_.numbers_of(name); });
  ranks_.broadcast(whole);
  if (ranks_.any(whole.size() < least_size))
    throw misfit(name);
  return whole;
}

void StateArchive::common(const std::string &name, std::span<double> values) {
  if (is_loading())
    std::copy_n(fetch(name, values.size()).begin(), values.size(), values.begin());
  else if (ranks_.is_root())
    snapshot_.numbers[name].assign(values.begin(), values.end());
}

void StateArchive::spread(const std::string &name, std::span<const Index> numbers, std::size_t width,
                          std::span<double> values) {
  const auto size =
      static_cast<std::size_t>(ranks_.max(numbers.empty() ? 0 : std::ranges::max(numbers) + 1)) * width;
  if (is_loading()) {
    const std::vector<double> whole = fetch(name, size);
    for (std::size_t i = 0; i < numbers.size(); ++i)
      std::copy_n(&whole[numbers[i] * width], width, &values[i * width]);
    return;
  }
  const auto all_numbers = ranks_.gather(std::vector<Index>(numbers.begin(), numbers.end()));
  const auto all_values = ranks_.gather(std::vector<double>(values.begin(), values.end()));
  if (!ranks_.is_root())
    return;
  std::vector<double> &whole = snapshot_.numbers[name] = std::vector<double>(size);
  for (std::size_t rank = 0; rank < all_numbers.size(); ++rank)
    for (std::size_t i = 0; i < all_numbers[rank].size(); ++i)
      std::copy_n(&all_values[rank][i * width], width, &whole[all_numbers[rank][i] * width]);
}

} // namespace heart_em
