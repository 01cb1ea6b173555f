#pragma once

#include "heart/case.h"
#include "io/parameter_file.h"

namespace heart_em {

/// Whether a dotted key is `section`, or lies in it.
bool lies_in(const std::string &key, const std::string &section);

/// The settings that have no effect on a case, so that they can be refused when they are given and left out
/// of the resolved file.
class Applicability {
public:
  /// `anatomy` is that of the mechanics. Without it, only what the sections imply is known.
  explicit Applicability(const Case &settings, const Anatomy *anatomy = nullptr);

  bool applies(const std::string &key) const;
  /// The inherited settings that served only a section which the input then removes.
  std::vector<std::string> orphans(const ParameterFile &file) const;
  void refuse_idle_settings(const ParameterFile &file) const;

private:
  struct Idle {
    std::string key, reason;
    std::vector<std::string> needs; ///< The sections whose removal makes it idle.
  };

  void add_for_sections(const Case &settings);
  void add_for_anatomy(const Case &settings, const Anatomy &anatomy);
  void idle_if(bool condition, const std::vector<std::string> &keys, const std::string &reason,
               const std::vector<std::string> &needs = {});

  std::vector<Idle> idle_;
};

} // namespace heart_em
