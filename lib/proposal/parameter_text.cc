#include "anatomy/heart_parts.h"
#include "base/error.h"
#include "base/units.h"
#include "io/files.h"
#include "proposal/circulation_text.h"
#include "proposal/proposal.h"

#include <fmt/format.h>
#include <sstream>
#include <utility>

namespace heart_em {
namespace {

using enum Region;
using units::mm;

constexpr double wave_edge = 1.6 * mm; ///< Of the built-in heart's electrophysiology.

/// A user's text, fit for one line of a comment.
std::string one_line(std::string text) {
  std::ranges::replace_if(
      text, [](unsigned char letter) { return letter < ' ' || letter == 127; }, ' ');
  return text;
}

std::string in_quotes(std::string_view text) {
  std::string result = "\"";
  for (const unsigned char letter : text)
    result += letter < ' ' || letter == 127     ? fmt::format("\\x{:02x}", letter)
              : letter == '"' || letter == '\\' ? std::string{'\\', char(letter)}
                                                : std::string(1, char(letter));
  return result + '"';
}

/// The heart's size and make, from which the settings follow.
struct Build {
  explicit Build(const Anatomy &anatomy)
      : cavities(measure_cavities(anatomy)), element(Element::of_cells(anatomy.mesh)),
        is_whole(!anatomy.surfaces.contains(surface::base)) {
    for (const Region chamber : {RA, LA, RV, LV})
      if (cavities.contains(chamber))
        chief = chamber;
    if (!cavities.contains(chief))
      throw input_error("the mesh has no chamber. Give a label to LA, LV, RA or RV.");
    scale = cavities.at(chief).volume / built_in(chief).volume;
    const auto n_muscle = static_cast<double>(std::ranges::count_if(anatomy.regions, is_myocardium));
    for (Index cell = 0; cell < anatomy.mesh.cells.size(); ++cell)
      if (is_myocardium(anatomy.regions[cell]))
        edge += mean_edge(anatomy.mesh, element, cell) / n_muscle;
  }

  long halvings() const { return std::max(0L, std::lround(std::log2(edge / wave_edge))); }
  /// Of a wall, against that of the built-in heart.
  double strength(Region chamber) const {
    return cavities.at(chamber).strength() / built_in(chamber).strength();
  }

  std::map<Region, CavityMeasures> cavities;
  const Element &element;
  bool is_whole; ///< Or else truncated.
  Region chief = LV;
  double scale = 1; ///< Of volumes, against the built-in heart.
  double edge = 0;  ///< The mean of the muscle.
};

class ParameterText {
public:
  ParameterText(const Proposal &proposal, const std::filesystem::path &file)
      : proposal_(proposal), build_(proposal.anatomy),
        folder_(std::filesystem::weakly_canonical(std::filesystem::absolute(file)).parent_path()) {
    add("# Written by heart_mesh. Check each line marked as a guess; heart_em --reference lists every key.");
    for (const std::string &note : proposal.notes)
      add("# " + one_line(note));
    add("title: " + in_quotes(file.stem().string()));
    add("time: {period: 0.8 s, beats: 3, step: 1 ms}\n\nmesh:");
    add_files();
    add_labels();
    add_sizes();
    add_fibres();
    add_electrophysiology();
    const std::size_t end_of_waves = text.size();
    add_activation();
    add_mechanics();
    add(circulation_text(build_.cavities, build_.scale));
    if (!is_ventricle(build_.chief) && !has_fine_mesh())
      comment_out_from(
          end_of_waves,
          "Atria alone are mostly wanted for their waves. To let them contract, remove one \"#\" "
          "from each line up to fields.");
    add("fields: {every: 10 ms, last_beats: 1}");
  }

  std::string text;

private:
  void add(const std::string &line, const std::string &guess_key = {}) {
    const auto guess = proposal_.guesses.find(guess_key);
    text += line + (guess == proposal_.guesses.end() ? "" : " # guess: " + one_line(guess->second)) + "\n";
  }

  void comment_out_from(std::size_t start, const std::string &reason) {
    std::istringstream lines(text.substr(start));
    text.resize(start);
    add("\n# " + reason);
    for (std::string line; std::getline(lines, line);)
      add(line.empty() ? line : "#" + line);
  }

  bool has_fine_mesh() const {
    return !proposal_.fine_input.file.empty() || build_.element.degree == 2 || build_.edge > wave_edge * 1.2;
  }

  /// A file near the parameter file moves with it, and any other stays where it is.
  void add_path(const std::string &key, const std::filesystem::path &path) {
    if (path.empty())
      return;
    const auto whole = std::filesystem::absolute(path);
    const auto full = std::filesystem::weakly_canonical(whole.parent_path()) / whole.filename();
    const std::string relative = full.lexically_proximate(folder_).string();
    add(key + ": " + in_quotes(relative.starts_with("../..") ? full.string() : relative));
  }

  void add_files() {
    const MeshInput &input = proposal_.input;
    add_path("  file", input.file);
    add_path("  face_file", input.face_file);
    bool has_heading = false;
    for (const auto &[name, file] : input.field_files)
      if (name == proposal_.fibres.fibre_field || name == proposal_.fibres.sheet_field) {
        if (!std::exchange(has_heading, true))
          add("  field_files: # guess: from their names and sizes");
        add_path("    " + in_quotes(name), file);
      }
    for (const auto &[key, array] :
         {std::pair{"label_array", &input.label_array}, {"face_label_array", &input.face_label_array}})
      if (!array->empty())
        add(fmt::format("  {}: {}", key, in_quotes(*array)));
    add("  unit: " + in_quotes(proposal_.unit), "unit");
  }

  void add_labels() {
    const LabelMap &labels = proposal_.labels;
    add("  labels:");
    for (const auto &[key, lists] : {std::pair{"regions", &labels.regions}, {"surfaces", &labels.surfaces}}) {
      if (!lists->empty())
        add(fmt::format("    {}:", key));
      for (const auto &[name, list] : *lists)
        add(fmt::format("      {}: [{}]", name, fmt::join(list, ", ")), fmt::format("{}.{}", key, name));
    }
    if (!labels.drop.empty())
      add(fmt::format("    drop: [{}]", fmt::join(labels.drop, ", ")), "drop");
    add("    # Other surfaces follow from the shape, and so do these points. To move one, remove its \"#\".");
    add("    landmarks:" + std::string(labels.landmarks.empty() ? "" : " # Those without it are known."));
    for (const auto &[name, x] : proposal_.anatomy.landmarks)
      add(fmt::format("      {}{}: [{:.6g} mm]", labels.landmarks.contains(name) ? "" : "# ", name,
                      fmt::join((x / mm).entries, " mm, ")));
  }

  void add_sizes() {
    const CavityMeasures &chief = build_.cavities.at(build_.chief);
    // Linear cells cannot bend, nor follow the fibres' turn through the wall, if one spans it.
    if (build_.element.degree == 2)
      add("  degree: 2");
    else if (is_ventricle(build_.chief) && chief.edge > chief.thickness)
      add(fmt::format("  degree: 2 # guess: quadratic, as edges of {:.2g} mm span the wall of {:.2g} mm",
                      chief.edge / mm, chief.thickness / mm));
    if (!proposal_.fine_input.file.empty()) {
      add("  fine: # The mesh of the electrophysiology.");
      add_path("    file", proposal_.fine_input.file);
      add_path("    face_file", proposal_.fine_input.face_file);
    } else if (build_.element.degree == 2 && build_.halvings() == 0) {
      add(fmt::format("  fine: {{size: {:.2g} mm, degree: 2}} # The waves run on the same cells.",
                      build_.edge / mm));
    } else if (has_fine_mesh()) {
      add(fmt::format(
          "  fine: {{size: {:.2g} mm}} # guess: for the waves, the edges of {:.2g} mm are divided by {}",
          std::ldexp(build_.edge, -int(build_.halvings())) / mm, build_.edge / mm, 1L << build_.halvings()));
    }
  }

  void add_fibres() {
    const FibreSettings &fibres = proposal_.fibres;
    if (fibres.follows_rules())
      return add("\nfibres: {} # By the rules for each wall.", "fibres");
    add("\nfibres:\n  fibre_field: " + in_quotes(fibres.fibre_field), "fibres");
    if (!fibres.sheet_field.empty())
      add("  sheet_field: " + in_quotes(fibres.sheet_field));
  }

  void add_electrophysiology() {
    add("\nelectrophysiology:\n  step: 0.05 ms");
    add("  # Guess: a sinus beat, from the sites of earliest activation among the landmarks above. To pace "
        "instead:");
    add(fmt::format("  # stimuli: [{{landmark: {}, onset: {} ms}}]",
                    is_ventricle(build_.chief) ? "lv_apex"
                    : build_.chief == LA       ? "coronary_sinus"
                                               : "ra_appendage",
                    is_ventricle(build_.chief) ? 160 : 0));
  }

  /// A whole heart works against a stiff pericardium, and so needs more force than a truncated one.
  void add_activation() {
    if (!is_ventricle(build_.chief))
      return add("\nactivation: {}");
    add("\n# Guess: the force at which walls of this thickness eject a normal share of their "
        "cavities.\nactivation:");
    const bool has_both = build_.cavities.contains(RV);
    for (const auto &[ventricle, whole, truncated] :
         {std::tuple{LV, 24.5, has_both ? 17.0 : 15.0}, {RV, 34, 10.5}})
      if (build_.cavities.contains(ventricle))
        add(fmt::format("  {}: {{contractility: {:.3g} MPa}}", name(ventricle),
                        (build_.is_whole ? whole : truncated) /
                            std::clamp(build_.strength(ventricle), 0.5, 1.3)));
  }

  /// Thin walls get less, since under too high a pressure they have no stress-free shape.
  std::string pressures(const std::map<Region, double> &usual) const {
    std::vector<std::string> items;
    for (const auto &[chamber, mmHg] : usual)
      if (build_.cavities.contains(chamber))
        items.push_back(
            fmt::format("{}: {:.2g} mmHg", name(chamber), mmHg * std::min(1.0, build_.strength(chamber))));
    return fmt::format("{{{}}}", fmt::join(items, ", "));
  }

  void add_mechanics() {
    const auto has = [&](const char *surface) { return proposal_.anatomy.surfaces.contains(surface); };
    const double per_length = 1 / std::cbrt(build_.scale);
    if (is_ventricle(build_.chief)) {
      add("\nmechanics:\n  # Guess: the mesh is end-diastolic, under these pressures. A beat starts earlier, "
          "under the next.");
      add("  unloading:\n    pressures: " + pressures({{LA, 6.5}, {LV, 11}, {RA, 3.5}, {RV, 4}}));
      add("  initial_pressures: " + pressures({{LA, 6}, {LV, 6}, {RA, 3.5}, {RV, 3}}));
    } else { // An atrium that was cut from its heart may have no stress-free shape under pressure.
      add("\nmechanics:\n  # Guess: the mesh is free of stress.");
      add("  initial_pressures: " + pressures({{LA, 0}, {RA, 0}}));
    }
    add("  supports: # Guess.");
    if (has(surface::rings))
      add("    rings: {fixed: [x, y, z]} # The cut ends of the vessels.");
    if (has(surface::base))
      add(fmt::format(
          "    # The springs keep a thin rim from folding. The pressure on the openings pulls on it too.\n"
          "    base: {{normal_stiffness: {:.2g} kPa/mm, tangential_stiffness: {:.2g} kPa/mm}}",
          0.1 * per_length, 0.5 * per_length));
    if (has(surface::adipose) && has(surface::rings))
      add("    adipose: {normal_stiffness: 0.2 kPa/m, normal_damping: 2 Pa s/m}");
    // With normal springs alone, a heart that they press on would turn to gain room.
    const bool is_hung = build_.is_whole && has(surface::rings) && is_ventricle(build_.chief);
    const auto springs = [&](const char *direction, double stiffness, double damping) {
      return fmt::format("      {0}_stiffness: {1:.2g} kPa/mm\n      {0}_damping: {2:.2g} kPa s/m\n",
                         direction, per_length * stiffness, per_length * damping);
    };
    add("    pericardium:\n" + (is_hung ? springs("normal", 1, 2) + springs("tangential", 0.03, 0)
                                        : springs("normal", 0.2, 5) + springs("tangential", 0.06, 0.5)));
  }

  const Proposal &proposal_;
  Build build_;
  std::filesystem::path folder_;
};

} // namespace

std::optional<double> coarser_size(const Proposal &proposal) {
  constexpr Index most_points = 20000;
  const Build build(proposal.anatomy);
  const double size = 4.5 * mm * std::cbrt(build.scale);
  if (proposal.anatomy.mesh.n_points() <= most_points || build.halvings() > 0 || build.edge > 0.7 * size ||
      build.element.degree > 1 || !is_ventricle(build.chief))
    return {};
  return size;
}

void write_parameter_file(const std::filesystem::path &parameter_file, const Proposal &proposal) {
  write_atomically(parameter_file, ParameterText(proposal, parameter_file).text);
}

} // namespace heart_em
