#pragma once

#include "transfer/deformation_fields.h"
#include "transfer/interpolant.h"

#include <vector>

namespace heart_em {

struct DeformationTransferSettings {
  InterpolantSettings interpolant = InterpolantSettings::centroids_to_fine();
  DeformationEncoding encoding = DeformationEncoding::svd;

  void declare(Section &section) {
    interpolant.declare(section);
    section.add_choice("encoding", encoding, {"svd", "polar"},
                       "The fields that carry the deformation gradient: two rotations and three stretches, "
                       "or one rotation and the logarithmic strain. Only the latter is smooth.");
  }
};

/// Interpolates deformation gradients so that their determinant J stays positive. Collective, and without
/// state, like the Interpolant.
class DeformationTransfer {
public:
  /// Over the destinations of all ranks.
  struct Report {
    /// Where the rotations of the sources cancelled, so that the nearest source's gradient was taken.
    Index n_fallbacks = 0;
    double least_determinant = 0;
    double greatest_determinant = 0;
  };

  DeformationTransfer(const Communicator &ranks, std::span<const Vec3> sources,
                      std::span<const Vec3> destinations, const GeodesicGraph &graph,
                      const DeformationTransferSettings &settings);

  /// A source with J <= 0 is a run_error.
  Report apply(std::span<const Mat3> at_sources, std::span<Mat3> at_destinations);

  const Interpolant &interpolant() const { return interpolant_; }

private:
  void require_positive_determinants(std::span<const Mat3> at_sources) const;

  Communicator ranks_;
  Interpolant interpolant_;
  DeformationEncoding encoding_;
  std::vector<Vec3> sources_;
  std::vector<double> fields_;
};

} // namespace heart_em
