#pragma once

#include "ecg/leads.h"
#include "mesh/piece.h"

namespace heart_em::ecg {

/// What the owned points of a piece add to the electrodes' potentials in an unbounded, uniform conductor:
///
///     phi(e) = -1 / (4 pi sigma_body) integral of sigma_i grad v . grad (1 / |x - e|)
///
/// That is linear in the points' potentials v, so the integral is done once, for each shape function.
class LeadField {
public:
  /// For each cell of the piece, `ratios` holds sigma_i / sigma_body along the rows of its frame.
  LeadField(const MeshPiece &piece, std::span<const Mat3> frames, std::span<const Vec3> ratios,
            const Electrodes &electrodes);

  /// `potential` is that of the owned points [mV].
  void add_to(Voltages &voltages, std::span<const float> potential) const;

private:
  static constexpr std::size_t width = std::tuple_size_v<Voltages>;
  std::vector<std::array<float, width>> weights_;
};

} // namespace heart_em::ecg
