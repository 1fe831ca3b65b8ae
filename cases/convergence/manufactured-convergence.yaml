name: manufactured-convergence
description: >-
  In a smooth medium, spectral derivatives make the error fall faster than any power of the spacing.
frequency: 500 kHz
grid:
  origin: [-12 mm, -12 mm]
  size: [24 mm, 24 mm]
  points_per_wavelength: 4
medium:
  background: {sound_speed: 1500 m/s, density: 1000 kg/m3}
manufactured: {speed_contrast: 0.5, density_contrast: 0.5, absorption: 2 dB/cm}
solver: {derivatives: spectral, precision: double, tolerance: 1.0e-12}
converge:
  values: [3, 4, 5, 6]  # finer grids are at rounding, where a fit means nothing
checks:
  - name: order
    reference: convergence
    metric: order
    limit: 10
    reason: >-
      Spectral convergence outruns any fixed order. No difference scheme in common use is of tenth
      order.
  - name: eight points per wavelength
    set: {grid.points_per_wavelength: 8}
    reference: analytic
    metric: l2
    limit: 1.0e-8
    reason: >-
      This grid resolves the exact field to rounding and no wave reaches the absorbing layer, so the
      limit is the accuracy of the exact solutions.
  - name: default options
    set: {grid.points_per_wavelength: 6, solver: null}
    reference: analytic
    metric: l2
    limit: 0.5 %
    reason: A smooth medium has no interface, so the accuracy promised in a uniform one must hold.
