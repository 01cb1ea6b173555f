#include "parallel/ghost_exchange.h"

#include <deal.II/base/partitioner.h>
#include <tuple>

namespace heart_em {

struct GhostExchange::Plan {
  dealii::Utilities::MPI::Partitioner partitioner;
  std::tuple<std::vector<float>, std::vector<double>> buffers;
  std::vector<MPI_Request> requests;

  template <typename T>
  dealii::ArrayView<T> buffer() {
    auto &storage = std::get<std::vector<T>>(buffers);
    storage.resize(partitioner.n_import_indices());
    return {storage.data(), storage.size()};
  }
  template <typename T>
  dealii::ArrayView<T> owned(std::span<T> values) const {
    return {values.data(), partitioner.locally_owned_size()};
  }
  template <typename T>
  dealii::ArrayView<T> ghosts(std::span<T> values) const {
    return {values.data() + partitioner.locally_owned_size(), partitioner.n_ghost_indices()};
  }
};

GhostExchange::GhostExchange(const Communicator &ranks, Index n_owned, std::span<const Index> ghosts,
                             int width)
    : plan_(std::make_unique<Plan>()) {
  Index first = 0;
  MPI_Scan(&n_owned, &first, 1, MPI_INT32_T, MPI_SUM, ranks.handle());
  first -= n_owned;
  const auto total = static_cast<dealii::types::global_dof_index>(ranks.sum(n_owned)) * width;
  if (total == 0) // deal.II divides by it
    return;
  dealii::IndexSet owned_set(total);
  dealii::IndexSet ghost_set(total);
  owned_set.add_range(first * width, (first + n_owned) * width);
  for (const Index ghost : ghosts)
    ghost_set.add_range(ghost * width, (ghost + 1) * width);
  plan_->partitioner.reinit(owned_set, ghost_set, ranks.handle());
}

GhostExchange::GhostExchange(GhostExchange &&) noexcept = default;
GhostExchange &GhostExchange::operator=(GhostExchange &&) noexcept = default;
GhostExchange::~GhostExchange() = default;

template <typename T>
void GhostExchange::update(std::span<T> values) const {
  Plan &plan = *plan_;
  plan.partitioner.export_to_ghosted_array_start<T, dealii::MemorySpace::Host>(
      0, plan.owned(values), plan.buffer<T>(), plan.ghosts(values), plan.requests);
  plan.partitioner.export_to_ghosted_array_finish<T>(plan.ghosts(values), plan.requests);
}

template <typename T>
void GhostExchange::accumulate(std::span<T> values) const {
  Plan &plan = *plan_;
  constexpr auto add = dealii::VectorOperation::add;
  plan.partitioner.import_from_ghosted_array_start<T>(add, 0, plan.ghosts(values), plan.buffer<T>(),
                                                      plan.requests);
  plan.partitioner.import_from_ghosted_array_finish<T, dealii::MemorySpace::Host>(
      add, plan.buffer<T>(), plan.owned(values), plan.ghosts(values), plan.requests);
}

template void GhostExchange::update(std::span<float>) const;
template void GhostExchange::update(std::span<double>) const;
template void GhostExchange::accumulate(std::span<float>) const;
template void GhostExchange::accumulate(std::span<double>) const;

} // namespace heart_em
