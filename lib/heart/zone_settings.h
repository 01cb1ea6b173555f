#pragma once

#include "electrophysiology/zones.h"
#include "models/material/material.h"

// The section `regions`.
namespace heart_em {

struct SphereSettings {
  std::string landmark;
  std::optional<Vec3> centre;
  std::optional<double> radius;

  void declare(Section &section);
};

/// Of a coordinate that runs from 0 to 1.
struct ShareRange {
  double from = 0, to = 1;

  void declare(Section &section);
  bool holds(double x) const { return x >= from && (x < to || to == 1); }
};

struct Sector {
  double from = 0, to = 360; ///< [deg]

  void declare(Section &section);
  bool holds(double x) const { return from < to ? x >= from && x < to : x >= from || x < to; }
};

/// The cells whose centres meet all the criteria that are given.
struct Selection {
  std::vector<std::string> parts;
  std::vector<int> labels, segments;
  std::optional<SphereSettings> sphere;
  std::optional<BoxSettings> box;
  std::optional<ShareRange> transmural, apicobasal;
  std::optional<Sector> rotational;

  void declare(Section &section);
};

/// New values for some of the numbers in another struct of settings.
class NumberChanges {
public:
  /// Declares each number of `model` under its own key, as optional.
  void declare_like(const Section &model, Section &section);
  void apply_to(const Section &target) const;

private:
  std::map<std::string, std::optional<double>> values_;
};

struct ActivationChanges : NumberChanges {
  void declare(Section &section);
};

template <typename Passive>
struct LawChanges : NumberChanges {
  using Law = Passive;

  void declare(Section &section) {
    Law model;
    declare_like(declarations(model), section);
  }
};

template <typename... Law>
std::variant<std::monostate, LawChanges<Law>...> changes_of(const std::variant<Law...> &);

struct MaterialChanges {
  decltype(changes_of(PassiveLaw())) law;
  NumberChanges numbers;

  void declare(Section &section);
  /// Empty if the law stays.
  std::string law_name() const;
  /// A law other than the material's starts from its defaults.
  void apply_to(Material &material) const;
};

struct ZoneSettings {
  Selection where;
  int priority = 0;
  TissueChanges tissue;
  std::optional<ActivationChanges> activation;
  std::optional<MaterialChanges> material;

  void declare(Section &section);
};

} // namespace heart_em
