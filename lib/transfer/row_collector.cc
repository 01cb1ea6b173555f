#include "transfer/row_collector.h"

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

namespace heart_em {
namespace {

std::uint32_t hash_of(const Vec3 &x) {
  std::uint64_t hash = 0;
  for (const double coordinate : x.entries)
    hash = (std::rotl(hash, 29) ^ std::bit_cast<std::uint64_t>(coordinate)) * 0x9e3779b97f4a7c15;
  return static_cast<std::uint32_t>(hash >> 32);
}

void sort_by_weight(SparseRows &rows, const std::vector<std::uint32_t> &tie_breakers) {
  std::vector<std::tuple<float, std::uint32_t, Index>> row;
  for (Index i = 0; i < rows.size(); ++i) {
    row.clear();
    for (std::size_t k = rows.first[i]; k < rows.first[i + 1]; ++k)
      row.emplace_back(rows.entries[k].weight, tie_breakers[k], rows.entries[k].column);
    std::ranges::sort(row, std::greater());
    for (std::size_t k = 0; k < row.size(); ++k)
      rows.entries[rows.first[i] + k] = {std::get<2>(row[k]), std::get<0>(row[k])};
  }
}

} // namespace

void RowCollector::add(Index row, const Sites &sources, Index i, float weight) {
  const Item item{row, {sources.numbers[i], weight}, hash_of(sources.points[i])};
  if (rows_.owns(row))
    own_.push_back(item);
  else
    others_[rows_.owner(row)].push_back(item);
}

SparseRows RowCollector::finish() {
  for (const auto &[rank, items] : rows_.ranks().exchange(std::exchange(others_, {})))
    own_.insert(own_.end(), items.begin(), items.end());
  SparseRows rows{std::vector<std::size_t>(rows_.n_owned() + 1), std::vector<SparseRows::Entry>(own_.size())};
  for (const Item &item : own_)
    ++rows.first[item.row - rows_.first()];
  std::partial_sum(rows.first.begin(), rows.first.end(), rows.first.begin());
  std::vector<std::uint32_t> tie_breakers(own_.size());
  for (; !own_.empty(); own_.pop_back()) {
    const std::size_t k = --rows.first[own_.back().row - rows_.first()];
    rows.entries[k] = own_.back().entry;
    tie_breakers[k] = own_.back().tie_breaker;
  }
  sort_by_weight(rows, tie_breakers);
  return rows;
}

} // namespace heart_em
