#include "models/circulation/equations.h"

namespace heart_em::circulation {

Four valve_drops(const CirculationState &state) {
  const Four &p = state.pressure, &vessel = state.vessel_pressure;
  return {p[LA] - p[LV], p[LV] - vessel[AR_SYS], p[RA] - p[RV], p[RV] - vessel[AR_PUL]};
}

Four volume_rates(const CirculationState &state) {
  const Four &valve = state.valve_flow, &vessel = state.vessel_flow;
  return {vessel[VEN_PUL] - valve[MV], valve[MV] - valve[AV], vessel[VEN_SYS] - valve[TV],
          valve[TV] - valve[PV]};
}

Four vessel_pressure_rates(const CirculationSettings &settings, const CirculationState &state) {
  const Four &outflow = state.vessel_flow;
  const Four inflow{state.valve_flow[AV], outflow[AR_SYS], state.valve_flow[PV], outflow[AR_PUL]};
  Four rates;
  for (int i = 0; i < 4; ++i)
    rates[i] = (inflow[i] - outflow[i]) / settings.vessels[i].compliance;
  return rates;
}

Four vessel_flow_rates(const CirculationSettings &settings, const CirculationState &state) {
  const Four &p = state.vessel_pressure;
  const Four downstream{p[VEN_SYS], state.pressure[RA], p[VEN_PUL], state.pressure[LA]};
  Four rates;
  for (int i = 0; i < 4; ++i) {
    const Vessel &vessel = settings.vessels[i];
    rates[i] = (p[i] - downstream[i] - vessel.resistance * state.vessel_flow[i]) / vessel.inertance;
  }
  return rates;
}

} // namespace heart_em::circulation
