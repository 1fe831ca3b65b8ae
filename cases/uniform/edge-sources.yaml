name: edge-sources
description: Sources on the grid's corner, on its edge and just outside it radiate as in open space.
frequency: 500 kHz
grid:
  origin: [0, 0]
  points: [61, 48]
  spacing: 0.5 mm
materials:
  water: {sound_speed: 1500 m/s, density: 1000 kg/m3}
medium:
  background: water
sources:
  - {type: point, position: [0, 0], volume_velocity: 1.0e-6}
  - {type: point, position: [17.3 mm, 23.5 mm], volume_velocity: 1.0e-6, phase: 90 deg}
  - {type: point, position: [30.2 mm, 6.1 mm], volume_velocity: 2.0e-6}
checks:
  - name: pressure
    reference: analytic
    metric: l2
    limit: 0.5 %
    reason: >-
      The accuracy promised in a uniform medium, where only the absorbing layer, the source's band
      limit and stopping leave an error.
