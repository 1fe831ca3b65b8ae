name: sphere-convergence
description: >-
  Staircase beside band-limited interfaces, on an off-grid sphere two wavelengths across with the
  paper's contrast.
tier: full
frequency: 500 kHz
grid:
  origin: [-9 mm, -4.5 mm, -4.5 mm]
  size: [15 mm, 9 mm, 9 mm]
  points_per_wavelength: 6
materials:
  water: {sound_speed: 1500 m/s, density: 1000 kg/m3}
  sphere: {sound_speed: 2250 m/s, density: 1500 kg/m3}
medium:
  background: water
  regions:
    - {type: sphere, center: [0.11 mm, 0.07 mm, -0.05 mm], radius: 3 mm, material: sphere}
sources:
  - {type: point, position: [-7.9 mm, 0.07 mm, -0.05 mm], volume_velocity: 1.0e-6}
solver: {tolerance: 1.0e-4}
converge:
  values: [4, 6, 8]
  variants:
    - {name: staircase, set: {medium.interfaces: staircase}}
    - {name: band-limited}
checks:
  - name: staircase order
    reference: {type: convergence, series: staircase}
    metric: order
    limit: 0.5
    reason: >-
      A staircase is of first order. Half of that is left for the scatter that comes from which
      points happen to fall inside the sphere.
  - name: band-limited order
    reference: {type: convergence, series: band-limited}
    metric: order
    limit: 1.5
    reason: >-
      Averaging over a cell is already of second order. A quarter of that is left for the absorbing
      layer's echo, which does not fall with the spacing.
