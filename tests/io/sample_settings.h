#pragma once

#include "base/error.h"
#include "base/section.h"

// Settings with one of each kind of declaration.
namespace heart_em::test {

struct Pulse {
  double start = 0;
  Vec3 centre;
  std::map<std::string, double> gains{{"all", 1}};

  void declare(Section &section) {
    section.add("start", start, "s", non_negative, "When it begins.");
    section.add("centre", centre, "m", any_value, "Where it acts.");
    section.add_map("gains", gains, "Factors, by region.");
    section.add_check([this] {
      if (start > 10)
        throw setting_error("start", "is after the end.");
    });
  }
};

struct Wall {
  enum class Law { usyk, guccione };
  Law law = Law::usyk;
  double stiffness = 2e5;
  std::vector<int> labels{7};
  std::optional<Vec3> axis;

  void declare(Section &section) {
    section.add_choice("law", law, {"usyk", "guccione"}, "The passive law.");
    section.add("stiffness", stiffness, "Pa/m", non_negative, "The spring, as |traction| per length.");
    section.add("labels", labels, "", non_negative, "Its cells.");
    section.add("axis", axis, "", any_value, "Its direction.");
  }
};

struct Sample {
  std::string title;
  double period = 0.8;
  std::optional<int> beats = 6;
  std::optional<double> end;
  std::filesystem::path mesh;
  bool verbose = false;
  std::vector<std::string> fields;
  std::optional<Wall> wall, valve = Wall();
  std::vector<Pulse> pulses;
  std::map<std::string, Wall> regions{{"LV", {}}};
  std::map<std::string, Vec3> probes;

  void declare(Section &section) {
    section.add("title", title, "A name.");
    section.add_group(
        "time",
        [this](Section &time) {
          time.add("period", period, "s", positive, "Of a beat.");
          time.add("beats", beats, "", Range{1, 1000}, "How many.");
          time.add("end", end, "s", positive, "When to stop.");
        },
        "Times.");
    section.add("mesh", mesh, "A file.");
    section.add("verbose", verbose, "A flag.");
    section.add("fields", fields, "Names.");
    section.add_section("wall", wall, "Absent at first.");
    section.add_section("valve", valve, "Present at first.");
    section.add_list("pulses", pulses, "Stimuli.");
    section.add_map("regions", regions, "Named walls.");
    section.add_map("probes", probes, "Named points.", "m");
  }
};

} // namespace heart_em::test
