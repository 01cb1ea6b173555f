#include "transfer/distributed_matrix.h"

#include <algorithm>

namespace heart_em {

DistributedMatrix::DistributedMatrix(Ownership columns, SparseRows rows)
    : columns_(std::move(columns)), rows_(std::move(rows)) {
  for (const auto &entry : rows_.entries)
    if (!columns_.owns(entry.column))
      ghosts_.push_back(entry.column);
  std::ranges::sort(ghosts_);
  ghosts_ = std::vector<Index>(ghosts_.begin(), std::unique(ghosts_.begin(), ghosts_.end()));
  for (auto &[column, weight] : rows_.entries)
    if (columns_.owns(column))
      column -= columns_.first();
    else
      column = columns_.n_owned() + (std::ranges::lower_bound(ghosts_, column) - ghosts_.begin());
}

template <typename T>
void DistributedMatrix::fetch_ghosts(PointValues<T> &x, int width) const {
  if (columns_.n_total() == 0) // an exchange cannot be planned for nothing
    return;
  const std::size_t size = (columns_.n_owned() + ghosts_.size()) * width;
  make_room(x, size);
  const auto entry =
      exchanges_.try_emplace(width, columns_.ranks(), columns_.n_owned(), ghosts_, width).first;
  entry->second.update(std::span(x.data(), size));
}

template <typename T>
void DistributedMatrix::multiply(PointValues<T> &x, PointValues<T> &y, int width) const {
  fetch_ghosts(x, width);
  make_room(y, std::size_t(rows_.size()) * width);
  multiply_rows(rows_, 0, rows_.size(), width, x.data(), y.data());
}

template void DistributedMatrix::fetch_ghosts(PointValues<float> &, int) const;
template void DistributedMatrix::fetch_ghosts(PointValues<double> &, int) const;
template void DistributedMatrix::multiply(PointValues<float> &, PointValues<float> &, int) const;
template void DistributedMatrix::multiply(PointValues<double> &, PointValues<double> &, int) const;

} // namespace heart_em
