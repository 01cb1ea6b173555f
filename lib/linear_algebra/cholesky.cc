#include "linear_algebra/cholesky.h"

#include <algorithm>
#include <memory>

extern "C" {
void dpotrf_(const char *, const int *, double *, const int *, int *);
void dtrsm_(const char *, const char *, const char *, const char *, const int *, const int *, const double *,
            const double *, const int *, double *, const int *);
void dsyrk_(const char *, const char *, const int *, const int *, const double *, const double *, const int *,
            const double *, double *, const int *);
}

namespace heart_em {
namespace {

constexpr int remainder_tag = 7101;
constexpr int vector_tag = 7102;

/// Room for `size` numbers that starts on a cache line.
float *aligned(std::vector<float> &storage, std::size_t size) {
  storage.assign(size + Panel::chunk, 0.0F);
  void *start = storage.data();
  std::size_t room = storage.size() * sizeof(float);
  return static_cast<float *>(std::align(Panel::chunk * sizeof(float), size * sizeof(float), start, room));
}

/// A remainder is what a front leaves on its boundary: a lower triangle, packed column by column.
std::size_t remainder_size(std::size_t n_points) {
  return 3 * n_points * (3 * n_points + 1) / 2;
}

/// The lower triangle of a column-major front.
struct DenseFront {
  double *entries;
  int size;

  double *column(int j) const { return entries + std::size_t(j) * size; }

  void clear() const {
    for (int j = 0; j < size; ++j)
      std::fill(column(j) + j, column(j) + size, 0.0);
  }

  void add_remainder(const double *remainder, const std::vector<int> &rows) const {
    for (std::size_t j = 0; j < rows.size(); ++j) {
      double *target = column(rows[j]);
      for (std::size_t i = j; i < rows.size(); ++i)
        target[rows[i]] += *remainder++;
    }
  }

  /// Cholesky's method on the first n columns.
  bool eliminate(int n) const {
    if (n == 0)
      return true;
    int failure = 0;
    dpotrf_("L", &n, entries, &size, &failure);
    const int rest = size - n;
    const double one = 1, minus_one = -1;
    if (failure == 0 && rest > 0) {
      dtrsm_("R", "L", "T", "N", &rest, &n, &one, entries, &size, entries + n, &size);
      dsyrk_("L", "N", &rest, &n, &minus_one, entries + n, &size, &one, column(n) + n, &size);
    }
    return failure == 0;
  }

  void take_remainder(int first, double *remainder) const {
    for (int j = first; j < size; ++j)
      remainder = std::copy(column(j) + j, column(j) + size, remainder);
  }
};

} // namespace

Cholesky::Cholesky(const Communicator &ranks, const Sparsity &sparsity, std::span<const Sharing> sharing)
    : ranks_(ranks), plan_(ranks, sparsity, sharing), entries_(plan_.fronts.size()), by_slot_(plan_.n_slots) {
  std::vector<std::size_t> front_of(plan_.n_slots, plan_.last_local_front);
  for (std::size_t f = 0; f < plan_.last_local_front; ++f)
    std::fill_n(front_of.begin() + plan_.fronts[f].first_pivot, plan_.fronts[f].n_pivots, f);
  for (Index point = 0; point < sparsity.n_points(); ++point)
    for (Index k = sparsity.starts[point]; k < sparsity.starts[point + 1]; ++k) {
      const Index a = plan_.slots[point], b = plan_.slots[sparsity.columns[k]];
      entries_[front_of[std::min(a, b)]].push_back({k, std::max(a, b), std::min(a, b), a < b});
    }

  std::size_t n_numbers = 0, widest = 0;
  for (const Front &front : plan_.fronts) {
    panels_.push_back({front.n_pivots, front.n_rows()});
    n_numbers += panels_.back().size();
    widest = std::max<std::size_t>(widest, 3 * front.n_rows());
  }
  diagonals_.resize(6 * std::size_t(plan_.n_slots));
  float *next = aligned(columns_, n_numbers);
  for (std::size_t f = 0; f < panels_.size(); ++f) {
    panels_[f].diagonals = diagonals_.data() + 6 * std::size_t(plan_.fronts[f].first_pivot);
    panels_[f].columns = next;
    next += panels_[f].size();
  }
  dense_.resize(widest * widest);
  work_ = aligned(work_storage_, widest + Panel::chunk);
}

bool Cholesky::factor(const BlockMatrix &matrix) {
  std::vector<int> row_of(plan_.n_slots), rows;
  std::vector<const std::vector<Index> *> pending; // the boundaries of the stacked remainders
  std::size_t top = 0;
  const auto push = [&](const std::vector<Index> &boundary) {
    pending.push_back(&boundary);
    const std::size_t start = top;
    top += remainder_size(boundary.size());
    remainders_.resize(std::max(remainders_.size(), top));
    return remainders_.data() + start;
  };

  bool is_definite = true;
  for (std::size_t f = 0; f < plan_.fronts.size(); ++f) {
    const Front &front = plan_.fronts[f];
    const DenseFront dense{dense_.data(), 3 * front.n_rows()};
    for (int i = 0; i < front.n_rows(); ++i)
      row_of[i < front.n_pivots ? front.first_pivot + i : front.boundary[i - front.n_pivots]] = 3 * i;
    dense.clear();
    for (const Entry &entry : entries_[f]) {
      const Mat3 &block = matrix.blocks[entry.block];
      for (int j = 0; j < 3; ++j)
        for (int i = entry.row == entry.column ? j : 0; i < 3; ++i)
          dense.column(row_of[entry.column] + j)[row_of[entry.row] + i] +=
              entry.is_transposed ? block[j][i] : block[i][j];
    }
    if (front.partner >= 0)
      MPI_Recv(push(front.partner_boundary), static_cast<int>(remainder_size(front.partner_boundary.size())),
               MPI_DOUBLE, front.partner, remainder_tag, ranks_.handle(), MPI_STATUS_IGNORE);
    for (int n = front.n_children + (front.partner >= 0); n > 0; --n, pending.pop_back()) {
      rows.clear();
      for (const Index slot : *pending.back())
        rows.insert(rows.end(), {row_of[slot], row_of[slot] + 1, row_of[slot] + 2});
      top -= remainder_size(pending.back()->size());
      dense.add_remainder(remainders_.data() + top, rows);
    }
    is_definite = is_definite && dense.eliminate(3 * front.n_pivots);
    panels_[f].store(dense.entries);
    dense.take_remainder(3 * front.n_pivots, push(front.boundary));
  }
  if (plan_.parent_rank >= 0)
    MPI_Send(remainders_.data(), static_cast<int>(top), MPI_DOUBLE, plan_.parent_rank, remainder_tag,
             ranks_.handle());
  return !ranks_.any(!is_definite);
}

void Cholesky::send_slots(const std::vector<Index> &slots, int to) const {
  std::vector<Vector<float>> values(slots.size());
  std::transform(slots.begin(), slots.end(), values.begin(), [&](Index slot) { return by_slot_[slot]; });
  MPI_Send(values.data(), static_cast<int>(3 * values.size()), MPI_FLOAT, to, vector_tag, ranks_.handle());
}

std::vector<Vector<float>> Cholesky::receive_slots(std::size_t n, int from) const {
  std::vector<Vector<float>> values(n);
  MPI_Recv(values.data(), static_cast<int>(3 * n), MPI_FLOAT, from, vector_tag, ranks_.handle(),
           MPI_STATUS_IGNORE);
  return values;
}

Vector<float> *Cholesky::load_front(std::size_t f) const {
  const Front &front = plan_.fronts[f];
  std::fill_n(work_, Panel::chunk, 0.0F);
  auto *rows = reinterpret_cast<Vector<float> *>(work_ + panels_[f].padding());
  auto *next = std::copy_n(by_slot_.begin() + front.first_pivot, front.n_pivots, rows);
  for (const Index slot : front.boundary)
    *next++ = by_slot_[slot];
  return rows;
}

void Cholesky::forward(std::size_t f) const {
  const Front &front = plan_.fronts[f];
  if (front.partner >= 0) {
    const auto terms = receive_slots(front.partner_boundary.size(), front.partner);
    for (std::size_t i = 0; i < terms.size(); ++i)
      by_slot_[front.partner_boundary[i]] += terms[i];
  }
  const Vector<float> *rows = load_front(f);
  panels_[f].forward(work_);
  std::copy_n(rows, front.n_pivots, by_slot_.begin() + front.first_pivot);
  rows += front.n_pivots;
  for (const Index slot : front.boundary)
    by_slot_[slot] = *rows++;
}

void Cholesky::backward(std::size_t f) const {
  const Front &front = plan_.fronts[f];
  const Vector<float> *rows = load_front(f);
  panels_[f].backward(work_);
  std::copy_n(rows, front.n_pivots, by_slot_.begin() + front.first_pivot);
  if (front.partner >= 0)
    send_slots(front.partner_boundary, front.partner);
}

void Cholesky::solve(std::vector<Vec3> &x) const {
  std::fill(by_slot_.begin(), by_slot_.end(), Vector<float>());
  for (std::size_t point = 0; point < x.size(); ++point)
    for (int i = 0; i < 3; ++i)
      by_slot_[plan_.slots[point]][i] = static_cast<float>(x[point][i]);
  for (std::size_t f = 0; f < plan_.fronts.size(); ++f)
    forward(f);
  if (plan_.parent_rank >= 0) {
    const std::vector<Index> &boundary = plan_.fronts.back().boundary;
    send_slots(boundary, plan_.parent_rank);
    const auto solution = receive_slots(boundary.size(), plan_.parent_rank);
    for (std::size_t i = 0; i < boundary.size(); ++i)
      by_slot_[boundary[i]] = solution[i];
  }
  for (std::size_t f = plan_.fronts.size(); f-- > 0;)
    backward(f);
  for (std::size_t point = 0; point < x.size(); ++point)
    for (int i = 0; i < 3; ++i)
      x[point][i] = by_slot_[plan_.slots[point]][i];
}

} // namespace heart_em
