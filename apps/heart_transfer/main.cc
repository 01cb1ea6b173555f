#include "apps/command_line.h"
#include "apps/heart_transfer/share.h"
#include "parallel/program.h"
#include "transfer/halo.h"
#include "transfer/interpolant.h"

namespace heart_em {
namespace {

struct Arguments {
  std::filesystem::path from, to, output;
  std::string field;
  InterpolantSettings settings;
};

/// Offers a declared setting as an option, with its description, default and range.
template <typename T>
void add_setting(CLI::App &app, const Section &section, const std::string &key) {
  const Section::Entry &entry = *std::ranges::find(section.entries(), key, &Section::Entry::key);
  const auto in_range = [range = entry.range](const std::string &text) {
    if (range.holds(std::strtod(text.c_str(), nullptr)))
      return std::string();
    return fmt::format("{} is not between {} and {}", text, range.low, range.high);
  };
  std::string name = "--" + key;
  std::ranges::replace(name, '_', '-');
  app.add_option(name, *std::get<T *>(entry.target), entry.description)
      ->capture_default_str()
      ->check(in_range);
}

std::optional<Arguments> read_arguments(const Communicator &ranks, int argc, char **argv) {
  Arguments arguments;
  CLI::App app("Interpolates a field from one mesh to another, without crossing gaps in the body.",
               "heart_transfer");
  app.add_option("--from", arguments.from, "The .vtu file that has the field")->required();
  app.add_option("--field", arguments.field, "The name of a point or cell field")->required();
  app.add_option("--to", arguments.to, "The .vtu file of the mesh that needs it")->required();
  app.add_option("--output", arguments.output, "The .vtu file to write: that mesh with the field")
      ->required();
  Section section;
  arguments.settings.declare(section);
  add_setting<int>(app, section, "neighbors");
  add_setting<double>(app, section, "alpha");
  add_setting<double>(app, section, "curvature_threshold");
  app.add_flag_callback(
         "--euclidean", [&] { arguments.settings.distance = Distance::euclidean; },
         "Measure in straight lines, also across gaps (RL-RBF)")
      ->excludes("--curvature-threshold");
  if (!parse_command_line(app, argc, argv, ranks.is_root()))
    return {};
  if (arguments.output.extension() != ".vtu")
    throw input_error(fmt::format("--output {}: the name must end in .vtu.", arguments.output.string()));
  const auto is_source = [&](const std::filesystem::path &path) {
    std::error_code ignored;
    return std::filesystem::equivalent(path, arguments.from, ignored);
  };
  if (is_source(arguments.output) && !is_source(arguments.to))
    throw input_error(fmt::format("--output {} would replace the file of --from. Choose another name.",
                                  arguments.output.string()));
  return arguments;
}

/// The finer mesh, unless it is only a surface or a part of the body.
const VtuFile &mesh_for_distances(const VtuFile &from, const VtuFile &to) {
  if (from.dimension() == 0 && to.dimension() == 0)
    throw input_error("neither mesh has cells along which to measure distances. Add --euclidean.");
  if (from.dimension() != to.dimension())
    return from.dimension() > to.dimension() ? from : to;
  const BoundingBox body = BoundingBox::around(from.points());
  const BoundingBox box = BoundingBox::around(to.points()).widened(0.05 * body.diagonal());
  const bool covers = box.holds(body.low) && box.holds(body.high);
  return covers && to.points().size() > from.points().size() ? to : from;
}

/// What only the root holds.
struct Files {
  VtuFile from;
  VtuField field;
  VtuFile to;
  Sharing sharing;

  explicit Files(const Arguments &arguments)
      : from(arguments.from), field(from.field(arguments.field)), to(arguments.to),
        sharing(from, field, to,
                arguments.settings.distance == Distance::geodesic ? &mesh_for_distances(from, to) : nullptr) {
  }
};

Interpolant make_interpolant(const Communicator &ranks, const Arguments &arguments, const Share &share) {
  try {
    return {ranks, share.sources, share.destinations, share.graph(), arguments.settings};
  } catch (const Error &error) {
    throw Error(error.code(), fmt::format("from {} to {}: {}", arguments.from.string(), arguments.to.string(),
                                          error.what()));
  }
}

void print_summary(const Arguments &arguments, const Files &files,
                   const Interpolant::Statistics &statistics) {
  fmt::print("Wrote {}: \"{}\" from {} to {} {}.\n", arguments.output.string(), arguments.field,
             files.sharing.n_sources(), files.sharing.n_destinations(),
             files.field.on_cells ? "cells" : "points");
  if (const std::size_t n = files.sharing.n_sites() - files.sharing.n_destinations(); n > 0)
    fmt::print("{} points belong to no cell and lie outside the source, and got NaN.\n", n);
  if (const double ratio = files.sharing.size_ratio(); ratio > 0 && ratio < 0.11)
    fmt::print("warning: {} is {:.3g} times smaller than {}. Unless it is a part of it, check their units.\n",
               arguments.to.string(), 1 / ratio, arguments.from.string());
  if (statistics.n_merged_sources > 0)
    fmt::print("{} sources coincide with others, and their values were averaged.\n",
               statistics.n_merged_sources);
  if (statistics.n_fringe_destinations > 0)
    fmt::print("{} destinations are hardly in any support, and got a mean of their nearest sources.\n",
               statistics.n_fringe_destinations);
}

void transfer(const Communicator &ranks, const Arguments &arguments) {
  std::optional<Files> files;
  ranks.on_root([&] { files.emplace(arguments); });
  const auto share = ranks.scatter<Share>([&](int rank) { return files->sharing.share(rank, ranks.size()); });

  const Interpolant interpolant = make_interpolant(ranks, arguments, share);
  const std::size_t width = share.n_components;
  std::vector<double> values(share.destinations.size() * width);
  interpolant.apply(share.values, values, share.n_components);

  const auto all_positions = ranks.gather(share.positions);
  const auto all_values = ranks.gather(values);
  ranks.on_root([&] {
    VtuField result = files->field;
    result.values.assign(files->sharing.n_sites() * width, std::nan(""));
    for (int rank = 0; rank < ranks.size(); ++rank)
      for (std::size_t i = 0; i < all_positions[rank].size(); ++i)
        std::copy_n(&all_values[rank][i * width], width, &result.values[all_positions[rank][i] * width]);
    files->to.write_with(result, arguments.output);
    print_summary(arguments, *files, interpolant.statistics());
  });
}

} // namespace
} // namespace heart_em

int main(int argc, char **argv) {
  return heart_em::run_program(argc, argv, [&](const heart_em::Communicator &ranks) {
    if (const auto arguments = heart_em::read_arguments(ranks, argc, argv))
      heart_em::transfer(ranks, *arguments);
  });
}
