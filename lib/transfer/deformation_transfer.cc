#include "transfer/deformation_transfer.h"

#include "base/error.h"

#include <algorithm>
#include <fmt/format.h>

namespace heart_em {

DeformationTransfer::DeformationTransfer(const Communicator &ranks, std::span<const Vec3> sources,
                                         std::span<const Vec3> destinations, const GeodesicGraph &graph,
                                         const DeformationTransferSettings &settings)
    : ranks_(ranks), interpolant_(ranks, sources, destinations, graph, settings.interpolant),
      encoding_(settings.encoding), sources_(sources.begin(), sources.end()),
      fields_(sources.size() * n_fields_of(encoding_)) {}

void DeformationTransfer::require_positive_determinants(std::span<const Mat3> at_sources) const {
  const auto bad = std::ranges::find_if(at_sources, [](const Mat3 &F) { return !(determinant(F) > 0); });
  if (!ranks_.any(bad != at_sources.end()))
    return;
  ranks_.together([&] {
    if (bad == at_sources.end())
      return;
    const Vec3 &x = sources_[bad - at_sources.begin()];
    throw run_error(
        fmt::format("the deformation cannot be transferred: J is {:.3g} at ({:.6g}, {:.6g}, {:.6g}), "
                    "where the source mesh is inverted. Refine it there, or lower the load.",
                    determinant(*bad), x[0], x[1], x[2]));
  });
}

DeformationTransfer::Report DeformationTransfer::apply(std::span<const Mat3> at_sources,
                                                       std::span<Mat3> at_destinations) {
  if (at_sources.size() != sources_.size())
    throw std::logic_error("the gradients do not match the sources of the transfer");
  require_positive_determinants(at_sources);
  encode_deformation(encoding_, at_sources, fields_);
  const int n_fields = n_fields_of(encoding_);
  DecodingRecord record;
  const auto decode = [&](std::span<const Index> destinations, std::span<const double> fields) {
    decode_deformation(encoding_, fields, destinations, at_destinations, record);
  };
  interpolant_.stream(fields_, n_fields, decode);

  std::vector<Index> cancelled = record.cancelled;
  const auto n_fallbacks = static_cast<Index>(ranks_.sum(static_cast<double>(cancelled.size())));
  if (n_fallbacks > 0) {
    std::ranges::sort(cancelled);
    interpolant_.stream_nearest(fields_, n_fields, [&](auto destinations, auto fields) {
      for (std::size_t i = 0; i < destinations.size(); ++i)
        if (std::ranges::binary_search(cancelled, destinations[i]))
          decode(destinations.subspan(i, 1), fields.subspan(i * n_fields, n_fields));
    });
  }
  return {n_fallbacks, std::exp(ranks_.min(record.least_log_determinant)),
          std::exp(ranks_.max(record.greatest_log_determinant))};
}

} // namespace heart_em
