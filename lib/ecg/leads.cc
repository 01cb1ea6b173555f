#include "ecg/leads.h"

namespace heart_em::ecg {

Leads leads_of(const Voltages &voltages) {
  const double I = voltages[0], II = voltages[1];
  Leads leads{I, II, II - I, -(I + II) / 2, I - II / 2, II - I / 2};
  for (int chest = 0; chest < 6; ++chest)
    leads[6 + chest] = voltages[2 + chest] - (I + II) / 3;
  return leads;
}

std::string column_of(const std::string &lead) {
  return "ecg_" + lead + "_mV";
}

} // namespace heart_em::ecg
