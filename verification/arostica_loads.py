"""Prints params/verification/arostica_loads.csv: the two load equations of Arostica et al. (2025), integrated."""

import numpy as np
from scipy.integrate import solve_ivp

RELAXATION_ONSET = 0.484


def rising(x: float) -> float:
    return float(1 + np.tanh(x / 0.005)) / 2


def activation(t: float, onset: float) -> float:
    window = rising(t - onset) * rising(RELAXATION_ONSET - t)
    return 5 * window - 30 * (1 - window)


def rates(t: float, loads: tuple[float, float]) -> tuple[float, float]:
    tension, pressure = loads
    before_relaxation = rising(RELAXATION_ONSET - t)
    a = activation(t, 0.16)
    b = activation(t, 0.17) + 5 * before_relaxation + 1
    return (
        -abs(a) * tension + 1.5e5 * max(a, 0),
        -abs(b) * pressure + 16000 * max(b, 0) + 7000 * before_relaxation,
    )


def main() -> None:
    times = np.linspace(0, 1, 1001)
    solution = solve_ivp(rates, (0, 1), (0, 0), t_eval=times, rtol=1e-10, atol=1e-8, max_step=1e-3)
    print("# In s and Pa. Made by verification/arostica_loads.py.\nt,tension,pressure")
    for t, tension, pressure in zip(times, *solution.y):
        print(f"{t:.3f},{tension:.2f},{pressure:.2f}")


if __name__ == "__main__":
    main()
