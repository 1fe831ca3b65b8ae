name: paper-sphere-staircase
description: >-
  The paper's fluid sphere as the paper solves it: a staircase at 24 points per wavelength, with its
  own solver options.
tier: full
frequency: 5 Hz
grid:
  origin: [-1.05 m, -1.05 m, -1.05 m]
  points: [253, 253, 253]
  spacing: 0.00833333333333 m
materials:
  background: {sound_speed: 1 m/s, density: 1000 kg/m3}
  sphere: {sound_speed: 1.5 m/s, density: 1500 kg/m3}
medium:
  background: background
  interfaces: staircase
  regions:
    - {type: sphere, center: [0, 0, 0], radius: 0.4 m, material: sphere}
sources:
  - {type: point, position: [-1 m, 0, 0], volume_velocity: 1.0e-3}
solver:
  shifts: median
  relaxation: 0.9
  contraction: 0.95
  derivatives: spectral
  domain: full
  stopping: update
  tolerance: 1.0e-4
  layer: {wavelengths: 4}
checks:
  - name: pressure
    reference: analytic
    region: {beyond_sources: 1}
    metric: l2
    limit: 6 %
    reason: >-
      A staircase misplaces the surface by 0.29 spacings, root mean square. That turns the reflected
      wave, 0.38 of the incident one, by 0.15 radians.
