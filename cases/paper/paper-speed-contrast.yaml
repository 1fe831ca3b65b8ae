name: paper-speed-contrast
description: >-
  A central disc of rising speed, with the paper's solver options. The residual curves show
  convergence slowing with the contrast. The disc's size and the source are ours.
frequency: 500 kHz
grid:
  origin: [-12 mm, -12 mm]
  points: [65, 65]
  spacing: 0.375 mm
materials:
  water: {sound_speed: 1500 m/s, density: 1000 kg/m3}
  disc: {sound_speed: 1500 m/s, density: 1000 kg/m3}
medium:
  background: water
  regions:
    - {type: sphere, center: [0, 0], radius: 6 mm, material: disc}
sources:
  - {type: point, position: [-10.1 mm, 0.2 mm], volume_velocity: 1.0e-6}
solver:
  shifts: median
  relaxation: 0.9
  contraction: 0.95
  derivatives: spectral
  domain: full
checks:
  - name: speed x 1.25
    set: {materials.disc.sound_speed: 1875 m/s}
    reference: analytic
    metric: l2
    limit: 1.5 %
    reason: &reason >-
      The accuracy promised for a curved interface.
  - name: speed x 1.5
    set: {materials.disc.sound_speed: 2250 m/s}
    reference: analytic
    metric: l2
    limit: 1.5 %
    reason: *reason
  - name: speed x 2
    set: {materials.disc.sound_speed: 3000 m/s}
    reference: analytic
    metric: l2
    limit: 1.5 %
    reason: *reason
  - name: speed x 2.5
    set: {materials.disc.sound_speed: 3750 m/s}
    reference: analytic
    metric: l2
    limit: 1.5 %
    reason: *reason
