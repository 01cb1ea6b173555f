#include "heart/segments.h"

namespace heart_em {
namespace {

/// Weighted means of each segment, over all ranks.
class SegmentMeans {
public:
  void add(int segment, double weight, double value) {
    sums_[2 * segment] += weight * value;
    sums_[2 * segment + 1] += weight;
  }

  std::array<double, LongAxis::n_segments> finish(const Communicator &ranks) {
    ranks.sum(sums_);
    std::array<double, LongAxis::n_segments> means{};
    for (std::size_t s = 0; s < means.size(); ++s)
      means[s] = sums_[2 * s + 1] > 0 ? sums_[2 * s] / sums_[2 * s + 1] : NAN;
    return means;
  }

private:
  std::array<double, 2 * LongAxis::n_segments> sums_{};
};

} // namespace

Segments::Segments(const Heart &heart) : heart_(heart) {
  if (!heart.mechanics() || !heart.circulation())
    return;
  const Mesh &mesh = heart.mechanics()->solid().part().mesh;
  const ShapePoint centre = Element::of_cells(mesh).quadrature(1).front();
  for (Index c = 0; c < mesh.cells.size(); ++c)
    if (const int segment = heart.marks().mechanics[c].segment; segment > 0) {
      const Mat3 tangents = tangents_at(centre, mesh.points, mesh.cells[c]);
      const Vec3 round = heart.marks().axis->circumferential_at(centroid(mesh.points, mesh.cells[c]));
      cells_.push_back({c, segment - 1, determinant(tangents)});
      for (const Vec3 &gradient : centre.gradients)
        slopes_.push_back(dot(round, inverse(tangents) * gradient));
    }
}

void Segments::sample() {
  if (!heart_.mechanics() || !heart_.circulation())
    return;
  const std::vector<Vec3> positions = heart_.mechanics()->positions();
  const Connectivity &points_of = heart_.mechanics()->solid().part().mesh.cells;
  SegmentMeans means;
  auto slope = slopes_.begin();
  for (const auto &[cell, segment, volume] : cells_) {
    Vec3 image;
    for (const Index point : points_of[cell])
      image += *slope++ * positions[point];
    means.add(segment, volume, norm(image));
  }
  std::ranges::copy(means.finish(heart_.ranks()), std::back_inserter(stretches_));
}

Segments::Values Segments::activation_times() const {
  SegmentMeans means;
  for (std::size_t d = 0; d < heart_.marks().domains.size(); ++d) {
    const ConductionDomain &domain = *heart_.tissue()->domains()[d];
    const Mesh &mesh = domain.piece().mesh;
    const auto times = domain.activation_time();
    const ShapePoint centre = Element::of_cells(mesh).quadrature(1).front();
    for (Index c = 0; c < mesh.cells.size(); ++c)
      if (const int segment = heart_.marks().domains[d][c].segment; segment > 0) {
        const double volume = determinant(tangents_at(centre, mesh.points, mesh.cells[c]));
        for (const Index point : mesh.cells[c])
          if (point < domain.piece().n_owned && !std::isnan(times[point]))
            means.add(segment - 1, volume, times[point] / units::ms);
      }
  }
  return means.finish(heart_.ranks());
}

Segments::Values Segments::strains(const Biomarkers &beat) const {
  Values strains;
  strains.fill(NAN);
  const auto &ventricle = beat.at("LV");
  if (!ventricle.contains("outflow_closes_ms") ||
      ventricle.at("outflow_closes_ms") * units::ms > heart_.settings().time.period)
    return strains;
  const auto stretch = [&](const char *event, std::size_t segment) {
    const std::size_t row = std::lround(ventricle.at(event) * units::ms / heart_.settings().time.step);
    return stretches_.at(row * count + segment);
  };
  for (std::size_t s = 0; s < count; ++s)
    strains[s] = 100 * (stretch("outflow_closes_ms", s) / stretch("inflow_closes_ms", s) - 1);
  return strains;
}

void Segments::finish_beat(const Biomarkers &beat) {
  if (heart_.tissue())
    std::ranges::copy(activation_times(), std::back_inserter(activation_ms_));
  if (stretches_.empty())
    return;
  std::ranges::copy(strains(beat), std::back_inserter(strain_percent_));
  stretches_.erase(stretches_.begin(), stretches_.end() - count);
}

Segments::Results Segments::results_of(std::size_t beat) const {
  Results results;
  for (const auto &[name, values] : {std::pair{"activation_ms", std::span(activation_ms_)},
                                     {"circumferential_strain_percent", strain_percent_}})
    if (!values.empty())
      std::ranges::copy(values.subspan(beat * count, count), std::back_inserter(results[name]));
  return results;
}

void Segments::archive(StateArchive &archive) {
  for (const auto &[name, values] : {std::pair{"segments/stretches", &stretches_},
                                     {"segments/activation_ms", &activation_ms_},
                                     {"segments/strain_percent", &strain_percent_}}) {
    std::size_t size = values->size();
    archive.number(std::string(name) + "/size", size);
    values->resize(size);
    archive.common(name, *values);
  }
}

} // namespace heart_em
