#include "heart/contraction.h"

#include <numeric>

namespace heart_em {

Contraction::Contraction(const ActivationMap &map, const Solid &solid, std::span<const double> calcium)
    : solid_(&solid) {
  const Subdomain &part = solid.part();
  const std::size_t per_cell = solid.quadrature().size();
  for (int i = 0; is_myocardium(static_cast<Region>(i)); ++i) {
    const auto [first, end] = part.cells_of(static_cast<Region>(i));
    const auto own = calcium.subspan(first * per_cell, (end - first) * per_cell);
    const double count = part.ranks.sum(static_cast<double>(own.size()));
    const double sum = part.ranks.sum(std::accumulate(own.begin(), own.end(), 0.0));
    const auto kind_of = [&](Index c) { return map.kind_of_cell[part.cell_numbers[c]]; };
    for (Index c = first; c < end; ++c) {
      if (c == first || kind_of(c) != kind_of(c - 1))
        muscles_.push_back({map.kinds[kind_of(c)], c * per_cell, 0, sum / count});
      muscles_.back().size += per_cell;
    }
  }
  start(std::vector<double>(calcium.size(), 1.0));
}

void Contraction::resting_tension(std::span<const double> stretches, ActiveTension &active) const {
  constexpr double nudge = 1e-6;
  for (const Muscle &muscle : muscles_)
    for (std::size_t q = muscle.first; q < muscle.first + muscle.size; ++q) {
      const auto steady = [&](double stretch) {
        return muscle.settings.model.steady_force(muscle.resting_calcium, stretch).tension;
      };
      const double tension = steady(stretches[q]);
      active.stiffness[q] = (steady(stretches[q] + nudge) - tension) / nudge;
      active.tension[q] = tension - active.stiffness[q] * stretches[q];
      active.cross_tension[q] = muscle.settings.cross_fibre_share * tension;
    }
}

void Contraction::start(std::span<const double> stretches) {
  stretches_.assign(stretches.begin(), stretches.end());
  stretch_rates_.assign(stretches.size(), 0.0);
  for (Muscle &muscle : muscles_)
    muscle.sarcomeres.emplace(muscle.settings.model, muscle.resting_calcium, muscle.of(stretches));
}

void Contraction::advance(double dt, std::span<const double> calcium, ActiveTension &active) {
  for (Muscle &muscle : muscles_) {
    muscle.sarcomeres->advance(dt, muscle.of(calcium), muscle.of(stretches_), muscle.of(stretch_rates_));
    const auto tension = muscle.sarcomeres->tension(), stiffness = muscle.sarcomeres->stiffness();
    for (std::size_t i = 0, q = muscle.first; i < muscle.size; ++i, ++q) {
      active.tension[q] = tension[i] - stiffness[i] * stretches_[q];
      active.stiffness[q] = stiffness[i];
      active.cross_tension[q] = muscle.settings.cross_fibre_share * tension[i];
    }
  }
}

void Contraction::follow(double dt, std::span<const double> stretches) {
  for (std::size_t q = 0; q < stretches.size(); ++q) {
    stretch_rates_[q] = (stretches[q] - stretches_[q]) / dt;
    stretches_[q] = stretches[q];
  }
}

std::vector<double> Contraction::tension() const {
  std::vector<double> all(stretches_.size());
  for (const Muscle &muscle : muscles_)
    std::ranges::copy(muscle.sarcomeres->tension(), muscle.of(all).begin());
  return all;
}

void Contraction::archive(StateArchive &archive) {
  const std::vector<Index> &cells = solid_->part().cell_numbers;
  const std::size_t per_cell = solid_->quadrature().size();
  archive.spread("activation/stretch", cells, per_cell, stretches_);
  archive.spread("activation/stretch_rate", cells, per_cell, stretch_rates_);

  constexpr std::size_t width = Sarcomeres::state_size;
  std::vector<double> states(stretches_.size() * width);
  const auto state_of = [&](const Muscle &muscle, std::size_t i) {
    return std::span(states).subspan((muscle.first + i) * width, width);
  };
  for (const Muscle &muscle : muscles_)
    for (std::size_t i = 0; i < muscle.size; ++i)
      muscle.sarcomeres->get_state(i, state_of(muscle, i));
  archive.spread("activation/sarcomeres", cells, per_cell * width, states);
  for (Muscle &muscle : muscles_)
    for (std::size_t i = 0; i < muscle.size; ++i)
      muscle.sarcomeres->set_state(i, state_of(muscle, i));
}

} // namespace heart_em
