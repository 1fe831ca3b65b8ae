name: head-1d
description: >-
  Skin, three layers of skull, and brain that runs on into the absorbing layer; no face is on the
  grid.
frequency: 500 kHz
grid:
  origin: [0]
  points: [121]
  spacing: 0.5 mm
materials:
  water: {sound_speed: 1500 m/s, density: 1000 kg/m3}
  skin: {sound_speed: 1610 m/s, density: 1090 kg/m3, absorption: 0.2 dB/cm}
  brain: {sound_speed: 1560 m/s, density: 1040 kg/m3, absorption: 0.3 dB/cm}
  bone: {sound_speed: 2800 m/s, density: 1850 kg/m3, absorption: 4 dB/cm}
  trabecular: {sound_speed: 2300 m/s, density: 1700 kg/m3, absorption: 8 dB/cm}
medium:
  background: water
  regions:
    - {type: slab, axis: x, from: 26.13 mm, to: 30.13 mm, material: skin}
    - {type: slab, axis: x, from: 30.13 mm, to: 31.63 mm, material: bone}
    - {type: slab, axis: x, from: 31.63 mm, to: 35.63 mm, material: trabecular}
    - {type: slab, axis: x, from: 35.63 mm, to: 36.63 mm, material: bone}
    - {type: slab, axis: x, from: 36.63 mm, material: brain}
sources:
  - {type: point, position: [5.2 mm], volume_velocity: 0.04}
checks:
  - name: pressure
    reference: analytic
    metric: l2
    limit: 2 %
    reason: The accuracy promised for flat layers whose faces lie between grid points.
