#include "base/error.h"
#include "electrophysiology/monodomain.h"

#include <algorithm>
#include <fmt/format.h>
#include <set>

namespace heart_em {
namespace {

/// Where each quantity stands among the values of one point.
namespace slot {
enum : std::size_t {
  kind,
  potential,
  activation,
  last_upstroke,
  increment,
  earlier_increment,
  metric,
  cell = metric + StrainMetric::width
};
} // namespace slot

Error mismatch(const std::string &domain, const std::string &what) {
  return input_error(fmt::format(
      "The saved state of the {} belongs to {}. Start a new run, or undo that change.", domain, what));
}

} // namespace

std::size_t Monodomain::state_width() const {
  std::size_t widest = 0;
  for (const CellRun &run : runs_)
    widest = std::max(widest, run.cells->state_size());
  return slot::cell + widest;
}

std::vector<std::string> Monodomain::cell_models() const {
  std::vector<std::string> names;
  names.reserve(setup_.kinds.size());
  for (const MyocyteKind &kind : setup_.kinds)
    names.push_back(kind.model);
  return names;
}

DomainState Monodomain::state() const {
  const std::size_t width = state_width();
  DomainState own{
      .points = {piece().original_points.begin(), piece().original_points.begin() + piece().n_owned},
      .values = std::vector<double>(potential_.size() * width)};
  for (std::size_t k = 0; k < runs_.size(); ++k)
    for (std::size_t j = 0; j < runs_[k].cells->size(); ++j) {
      const Index i = runs_[k].first + static_cast<Index>(j);
      double *values = &own.values[i * width];
      values[slot::kind] = static_cast<double>(k);
      values[slot::potential] = potential_[i];
      values[slot::activation] = activation_[i];
      values[slot::last_upstroke] = last_upstroke_[i];
      values[slot::increment] = diffusion_->memory(i).increment;
      values[slot::earlier_increment] = diffusion_->memory(i).earlier_increment;
      std::ranges::copy(metrics_[i].entries, values + slot::metric);
      runs_[k].cells->get_state(j, {values + slot::cell, runs_[k].cells->state_size()});
    }

  const DomainState none; // the root's own part need not travel
  std::vector<DomainState> parts = ranks_.gather(ranks_.is_root() ? none : own);
  if (ranks_.is_root())
    parts[0] = std::move(own);
  std::vector<std::pair<Index, const double *>> rows;
  for (const DomainState &part : parts)
    for (std::size_t i = 0; i < part.points.size(); ++i)
      rows.emplace_back(part.points[i], &part.values[i * width]);
  std::ranges::sort(rows);
  DomainState whole{.name = name(),
                    .cell_models = cell_models(),
                    .spans = spans_,
                    .quiet_since = clock_.time(quiet_since_),
                    .stride = stride_};
  whole.values.reserve(rows.size() * width);
  for (const auto &[point, values] : rows) {
    whole.points.push_back(point);
    whole.values.insert(whole.values.end(), values, values + width);
  }
  return whole;
}

/// The values of this rank's points out of the root's state.
std::vector<double> Monodomain::own_values(const DomainState &state) const {
  const std::size_t width = state_width();
  const auto owned = std::span(piece().original_points).first(piece().n_owned);
  const auto points_of = ranks_.gather(std::vector(owned.begin(), owned.end()));
  ranks_.on_root([&] {
    const std::set<std::string> saved(state.cell_models.begin(), state.cell_models.end());
    if (const auto models = cell_models(); saved != std::set(models.begin(), models.end()))
      throw mismatch(name(), fmt::format("other cell models ({})", fmt::join(saved, ", ")));
    std::vector<Index> all;
    for (const std::vector<Index> &points : points_of)
      all.insert(all.end(), points.begin(), points.end());
    std::ranges::sort(all);
    if (state.points != all || state.values.size() != all.size() * width)
      throw mismatch(name(), "another mesh");
  });
  return ranks_.scatter<std::vector<double>>([&](int rank) {
    std::vector<double> values;
    for (const Index p : points_of[rank]) {
      const double *row =
          &state.values[(std::ranges::lower_bound(state.points, p) - state.points.begin()) * width];
      values.insert(values.end(), row, row + width);
    }
    return values;
  });
}

void Monodomain::restore(const DomainState &state, double time) {
  const std::size_t width = state_width();
  const std::vector<double> own = own_values(state);
  int stride = state.stride;
  ranks_.broadcast(stride);
  set_stride(stride);
  // A point may change its kind, as when a drug reaches a region, but not its model.
  std::vector<std::string> saved_models = state.cell_models;
  ranks_.broadcast(saved_models);
  ranks_.together([&] {
    for (std::size_t k = 0; k < runs_.size(); ++k)
      for (std::size_t j = 0; j < runs_[k].cells->size(); ++j) {
        const Index i = runs_[k].first + static_cast<Index>(j);
        const double *values = &own[i * width];
        if (saved_models.at(static_cast<std::size_t>(values[slot::kind])) != setup_.kinds[k].model)
          throw mismatch(name(), "other layers or regions of cells");
        potential_[i] = before_[i] = static_cast<float>(values[slot::potential]);
        activation_[i] = static_cast<float>(values[slot::activation]);
        last_upstroke_[i] = values[slot::last_upstroke];
        diffusion_->set_memory(i, {float(values[slot::increment]), float(values[slot::earlier_increment])});
        std::copy_n(values + slot::metric, StrainMetric::width, metrics_[i].entries);
        runs_[k].cells->set_state(j, {values + slot::cell, runs_[k].cells->state_size()});
      }
  });
  apply_metrics();
  now_ = clock_.steps(time);
  quiet_since_ = clock_.steps(state.quiet_since);
  ranks_.broadcast(quiet_since_);
  spans_ = state.spans;
  ranks_.broadcast(spans_);
}

} // namespace heart_em
