#include "mesher/interface.h"

#include <algorithm>
#include <map>
#include <random>

namespace heart_em {

namespace {

constexpr int solid = DelaunayProblem::solid;

/// Points in the bins of a grid, kept apart on each interface.
class SpacedPoints {
public:
  explicit SpacedPoints(double spacing) : spacing_(spacing) {}

  bool has_room(const InterfacePoint &point) const {
    const Bin middle = bin(point);
    for (int i = 0; i < 27; ++i) {
      const auto found =
          bins_.find({middle[0], middle[1] + i % 3 - 1, middle[2] + i / 3 % 3 - 1, middle[3] + i / 9 - 1});
      if (found != bins_.end() && std::ranges::any_of(found->second, [&](const Vec3 &x) {
            return norm(x - point.position) < spacing_;
          }))
        return false;
    }
    return true;
  }
  void add(const InterfacePoint &point) { bins_[bin(point)].push_back(point.position); }

private:
  using Bin = std::array<int, 4>;
  Bin bin(const InterfacePoint &point) const {
    const auto along = [&](int axis) { return int(std::floor(point.position[axis] / spacing_)); };
    return {point.domains[0] + point.domains[1], along(0), along(1), along(2)};
  }

  double spacing_;
  std::map<Bin, std::vector<Vec3>> bins_;
};

/// The normal into the solid, from the crossings of three close parallel chords that enter it.
std::optional<Vec3> inward_normal(const DelaunayProblem &problem, const Vec3 &x, const Vec3 &chord) {
  const Vec3 side = 0.01 * norm(chord) * normalized(cross(chord, Vec3{chord[1], -chord[2], chord[0]}));
  const auto beside = [&](const Vec3 &shift) {
    return crossing(problem, x + shift - 0.1 * chord, x + shift + 0.1 * chord);
  };
  const auto first = beside(side);
  const auto second = beside(cross(normalized(chord), side));
  if (!first || !second)
    return {};
  return normalized(cross(first->position - x, second->position - x));
}

std::optional<InterfacePoint> across_wall(const DelaunayProblem &problem, const Vec3 &x, const Vec3 &reach) {
  constexpr int n_steps = 8;
  for (int step = 1; step < n_steps; ++step)
    if (auto point =
            crossing(problem, x + double(step) / n_steps * reach, x + double(step + 1) / n_steps * reach))
      return point;
  return {};
}

} // namespace

bool is_on_crease(const Vec3 &x, const Creases &creases) {
  for (const auto &crease : creases)
    for (std::size_t i = 1; i < crease.size(); ++i)
      if (norm(x - crease[i - 1]) + norm(x - crease[i]) < 1.001 * norm(crease[i] - crease[i - 1]))
        return true;
  return false;
}

std::optional<InterfacePoint> crossing(const DelaunayProblem &problem, Vec3 from, Vec3 to) {
  const int first = problem.domain_at(from);
  if (problem.domain_at(to) == first)
    return {};
  for (int i = 0; i < 12; ++i) {
    const Vec3 middle = 0.5 * (from + to);
    (problem.domain_at(middle) == first ? from : to) = middle;
  }
  return InterfacePoint{from, {first, problem.domain_at(to)}};
}

void scatter_points(DelaunayProblem &problem, const Vec3 &low, const Vec3 &high, double spacing) {
  std::mt19937 random(problem.seed);
  const auto fraction = [&] { return double(random()) / std::mt19937::max(); };
  SpacedPoints taken(spacing);
  for (const InterfacePoint &point : problem.first_points)
    taken.add(point);
  std::vector<Vec3> crease_points;
  for (const auto &crease : problem.creases)
    crease_points.insert(crease_points.end(), crease.begin(), crease.end());
  const auto has_room = [&](const InterfacePoint &point) {
    return taken.has_room(point) && std::ranges::none_of(crease_points, [&](const Vec3 &x) {
             return norm(x - point.position) < std::max(spacing, problem.crease_edge);
           });
  };

  const Vec3 extent = high - low;
  const double n_chords = 10 * extent[0] * extent[1] * extent[2] / std::pow(spacing, 3);
  for (int i = 0; i < n_chords; ++i) {
    const Vec3 start = low + Vec3{fraction() * extent[0], fraction() * extent[1], fraction() * extent[2]};
    const Vec3 chord = spacing * normalized(Vec3{fraction() - 0.5, fraction() - 0.5, fraction() - 0.5});
    const auto point =
        problem.domain_at(start) == solid ? crossing(problem, start, start - chord) : std::nullopt;
    if (!point || !has_room(*point))
      continue;
    const auto normal = inward_normal(problem, point->position, chord);
    if (!normal)
      continue;
    const auto twin = across_wall(problem, point->position, spacing * *normal);
    if (twin && !has_room(*twin))
      continue;
    for (const auto &fresh : {point, twin})
      if (fresh) {
        problem.first_points.push_back(*fresh);
        taken.add(*fresh);
      }
  }
}

} // namespace heart_em
