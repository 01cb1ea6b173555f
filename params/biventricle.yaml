# Both ventricles in 3D, cut below the valves. The circulation supplies the atria.
extends: left_ventricle.yaml
title: Two ventricles

mesh:
  shape: {ventricle: none, biventricle: {}}
  size: 5 mm

electrophysiology:
  ventricles: {conductivity: none}

activation:
  LV: {contractility: 17 MPa}
  RV: {contractility: 10.5 MPa}

mechanics:
  unloading:
    pressures: {RV: 5 mmHg}
  initial_pressures: {RV: 3 mmHg}
