name: paper-sphere-24
description: >-
  The paper's fluid sphere at its own 24 points per wavelength and with its layer: band-limited, and as
  the staircase that the paper solves.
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
  interfaces: bandlimited
  regions:
    - {type: sphere, center: [0, 0, 0], radius: 0.4 m, material: sphere}
sources:
  - {type: point, position: [-1 m, 0, 0], volume_velocity: 1.0e-3}
solver:
  layer: {wavelengths: 4}
checks:
  - name: band-limited
    reference: analytic
    region: {beyond_sources: 1}
    metric: l2
    limit: 1 %
    reason: The accuracy promised for this sphere at a quarter of the resolution.
  - name: staircase
    set: {medium.interfaces: staircase}
    reference: {type: analytic, set: {medium.interfaces: bandlimited}}
    region: {beyond_sources: 1}
    metric: l2
    limit: 6 %
    reason: >-
      A staircase misplaces the surface by 0.29 spacings, root mean square. That turns the reflected
      wave, 0.38 of the incident one, by 0.15 radians.
