name: slab-3d
description: A piston before an off-grid slab of bone, against a Hankel transform.
frequency: 500 kHz
grid:
  origin: [0, -6 mm, -6 mm]
  points: [41, 25, 25]
  spacing: 0.5 mm
materials:
  water: {sound_speed: 1500 m/s, density: 1000 kg/m3}
  bone: {sound_speed: 2800 m/s, density: 1850 kg/m3, absorption: 4 dB/cm}
medium:
  background: water
  regions:
    - {type: slab, axis: x, from: 8.17 mm, to: 12.61 mm, material: bone}
sources:
  - {type: piston, center: [0, 0, 0], normal: [1, 0, 0], diameter: 9 mm, velocity: 0.04 m/s}
checks:
  - name: pressure
    reference: analytic
    region: {beyond_sources: 2}
    metric: l2
    limit: 2 %
    reason: The accuracy promised for flat layers whose faces lie between grid points.
