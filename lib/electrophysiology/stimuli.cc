#include "base/error.h"
#include "electrophysiology/plan.h"

#include <algorithm>
#include <fmt/format.h>
#include <limits>
#include <set>
#include <string_view>

namespace heart_em {
namespace {

struct SinusSite {
  const char *landmark;
  std::string_view domain;
  double onset_ms; ///< At the usual atrioventricular delay.
};

constexpr double usual_av_delay = 160 * units::ms;

/// The ventricular onsets are those of Gerach and Loewe's whole heart in KIT-IBT/CardioMechanics; they stand
/// for the atrioventricular node. The three left atrial sites stand for the interatrial bundles.
constexpr SinusSite sinus_sites[] = {{"sinus_node", "atria", 0},          {"bachmann_bundle", "atria", 10},
                                     {"fossa_ovalis", "atria", 20},       {"coronary_sinus", "atria", 45},
                                     {"lv_septum", "ventricles", 160},    {"lv_anterior", "ventricles", 160},
                                     {"lv_posterior", "ventricles", 160}, {"rv_septum", "ventricles", 165},
                                     {"rv_free_wall", "ventricles", 172}};

class Placer {
public:
  Placer(const Anatomy &anatomy, const Incidence &cells_of)
      : anatomy_(anatomy), mesh_(anatomy.mesh), cells_of_(cells_of) {}

  Vec3 centre(const std::string &key, const StimulusSettings &stimulus) const {
    if (stimulus.box)
      return 0.5 * (stimulus.box->from + stimulus.box->to);
    if (stimulus.centre)
      return *stimulus.centre;
    if (const auto found = anatomy_.landmarks.find(stimulus.landmark); found != anatomy_.landmarks.end())
      return found->second;
    std::vector<std::string> names;
    names.reserve(anatomy_.landmarks.size());
    for (const auto &landmark : anatomy_.landmarks)
      names.push_back(landmark.first);
    throw setting_error(key + ".landmark",
                        fmt::format("is \"{}\", which this anatomy lacks. {}", stimulus.landmark,
                                    names.empty() ? "It has no landmarks; give `centre` or `box` instead."
                                                  : suggestion(stimulus.landmark, names)));
  }

  /// By the centres of cells, since a point may belong to two domains.
  DomainPlan &nearest_domain(const Vec3 &position, ConductionPlan &plan) const {
    return *std::ranges::min_element(plan.domains, {}, [&](const DomainPlan &domain) {
      double least = std::numeric_limits<double>::infinity();
      for (const Index c : domain.cells)
        least = std::min(least, norm(centroid(mesh_.points, mesh_.cells[c]) - position));
      return least;
    });
  }

  void place(const std::string &key, const std::string &name, const StimulusSettings &stimulus,
             const Vec3 &centre, DomainPlan &domain) const {
    const auto holds = [&](Index p) { return is_inside(mesh_.points[p] - centre, stimulus, domain.spacing); };
    const Index seed = nearest_point(centre, domain, holds);
    if (seed == no_index) {
      const Index nearest = nearest_point(centre, domain, [](Index) { return true; });
      throw setting_error(key,
                          fmt::format("puts a stimulus at {}, where it holds no point of the myocardium. "
                                      "The nearest is at {}; move the stimulus, or make it larger.",
                                      place_text(centre), place_text(mesh_.points[nearest])));
    }
    // Growing through the cells keeps the stimulus from jumping a gap.
    std::set<Index> reached{seed};
    for (std::vector<Index> ring{seed}; !ring.empty();)
      ring = next_ring(ring, domain, holds, reached);
    const std::vector<Index> points(reached.begin(), reached.end());

    std::vector<Index> witnesses = points;
    for (int distance = 0; distance < 2; ++distance)
      if (auto ring = next_ring(witnesses, domain, {}, reached); !ring.empty())
        witnesses = std::move(ring);
    domain.stimuli.push_back({fmt::format("{} at {}", name, place_text(centre)), stimulus.onset,
                              stimulus.duration, stimulus.amplitude, stimulus.repeat, points, witnesses});
  }

private:
  static bool is_inside(const Vec3 &offset, const StimulusSettings &stimulus, double spacing) {
    const double slack = 1e-6 * spacing; // so that rounding does not decide about points on the border
    if (!stimulus.box)
      return norm(offset) <= stimulus.radius.value_or(std::max(3 * units::mm, 1.75 * spacing)) + slack;
    const Vec3 sides = stimulus.box->to - stimulus.box->from;
    for (int i = 0; i < 3; ++i)
      if (std::abs(offset[i]) > std::abs(sides[i]) / 2 + slack)
        return false;
    return true;
  }

  Index nearest_point(const Vec3 &position, const DomainPlan &domain, const IndexFilter &keep) const {
    Index nearest = no_index;
    double least = std::numeric_limits<double>::infinity();
    for (Index p = 0; p < mesh_.n_points(); ++p)
      if (const double distance = norm(mesh_.points[p] - position);
          distance < least && keep(p) &&
          std::ranges::any_of(cells_of_[p], [&](Index c) { return domain.has_cell[c]; })) {
        least = distance;
        nearest = p;
      }
    return nearest;
  }

  /// The neighbours of `ring` that were not yet reached, as far as `keep` holds for them if it is given.
  std::vector<Index> next_ring(const std::vector<Index> &ring, const DomainPlan &domain,
                               const IndexFilter &keep, std::set<Index> &reached) const {
    std::vector<Index> next;
    for (const Index point : ring)
      for (const Index c : cells_of_[point])
        if (domain.has_cell[c])
          for (const Index p : mesh_.cells[c])
            if ((!keep || keep(p)) && reached.insert(p).second)
              next.push_back(p);
    return next;
  }

  const Anatomy &anatomy_;
  const Mesh &mesh_;
  const Incidence &cells_of_;
};

/// Returns those of the sites that the anatomy has, blocked or not.
std::vector<std::string> place_sinus_rhythm(const Placer &placer, const ElectrophysiologySettings &settings,
                                            double period, const Anatomy &anatomy, ConductionPlan &plan) {
  const double postponement = settings.av_delay.value_or(usual_av_delay) - usual_av_delay;
  std::vector<std::string> sites;
  for (const SinusSite &site : sinus_sites)
    for (DomainPlan &domain : plan.domains)
      if (domain.name == site.domain && anatomy.landmarks.contains(site.landmark)) {
        sites.emplace_back(site.landmark);
        if (std::ranges::count(settings.blocked_sites, sites.back()) > 0)
          continue;
        const bool is_ventricular = site.domain == "ventricles";
        const double onset = site.onset_ms * units::ms + (is_ventricular ? postponement : 0);
        if (is_ventricular && settings.av_delay && onset >= period)
          throw setting_error("electrophysiology.av_delay",
                              fmt::format("lets {} fire at {:g} ms, when the beat has ended; shorten it.",
                                          site.landmark, onset / units::ms));
        placer.place("electrophysiology.sinus_rhythm", site.landmark, {.onset = onset},
                     anatomy.landmarks.at(site.landmark), domain);
      }
  return sites;
}

bool stimulates_ventricles(const ConductionPlan &plan) {
  return std::ranges::any_of(plan.domains, [](const DomainPlan &domain) {
    return domain.name == "ventricles" && !domain.stimuli.empty();
  });
}

} // namespace

void place_stimuli(const ElectrophysiologySettings &settings, double period, const Anatomy &anatomy,
                   const Incidence &cells_of, ConductionPlan &plan) {
  const Placer placer(anatomy, cells_of);
  const bool always = settings.sinus_rhythm == SinusRhythm::always;
  std::vector<std::string> sites;
  if (always || (settings.sinus_rhythm == SinusRhythm::unless_stimuli && settings.stimuli.empty()))
    sites = place_sinus_rhythm(placer, settings, period, anatomy, plan);
  if (sites.empty() && always)
    throw setting_error("electrophysiology.sinus_rhythm",
                        "is \"always\", but the anatomy has none of its landmarks; list `stimuli` instead.");
  if (settings.av_delay && !stimulates_ventricles(plan))
    throw setting_error("electrophysiology.av_delay",
                        "has no effect, since the sinus rhythm stimulates no ventricle here. Remove it, and "
                        "set the `onset` of a stimulus or of a 0D chamber instead.");
  for (const std::string &site : settings.blocked_sites)
    if (std::ranges::count(sites, site) == 0)
      throw setting_error(
          "electrophysiology.blocked_sites",
          fmt::format("holds \"{}\", which the sinus rhythm does not stimulate here. {}", site,
                      sites.empty() ? "Remove it, or set sinus_rhythm to always." : suggestion(site, sites)));

  for (std::size_t i = 0; i < settings.stimuli.size(); ++i) {
    const StimulusSettings &stimulus = settings.stimuli[i];
    const std::string key = fmt::format("electrophysiology.stimuli.{}", i);
    if (stimulus.duration < settings.step / 2)
      throw setting_error(key + ".duration",
                          "is shorter than a time step; lengthen it, or shorten the step.");
    if (stimulus.repeat && stimulus.duration >= period)
      throw setting_error(key + ".duration", "fills the whole period; shorten it, or set `repeat` to false.");
    const Vec3 centre = placer.centre(key, stimulus);
    placer.place(key, key, stimulus, centre, placer.nearest_domain(centre, plan));
  }

  for (const DomainPlan &domain : plan.domains)
    if (domain.stimuli.empty())
      plan.warnings.push_back(
          fmt::format("No stimulus lies in the {}, which will stay at rest. See electrophysiology.stimuli.",
                      domain.name));
}

} // namespace heart_em
