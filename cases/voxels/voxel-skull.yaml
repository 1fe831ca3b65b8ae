name: voxel-skull
description: A curved skull with brain behind it, as voxels, under an arc.
frequency: 500 kHz
grid:
  origin: [0, -15 mm]
  points: [81, 61]
  spacing: 0.5 mm
materials:
  water: {sound_speed: 1500 m/s, density: 1000 kg/m3}
  brain: {sound_speed: 1560 m/s, density: 1040 kg/m3, absorption: 0.3 dB/cm}
  bone: {sound_speed: 2800 m/s, density: 1850 kg/m3, absorption: 4 dB/cm}
medium:
  background: water
  regions:
    - {type: sphere, center: [40 mm, 3 mm], radius: 26 mm, material: bone}
    - {type: sphere, center: [42 mm, 1 mm], radius: 23 mm, material: brain}
sources:
  - {type: bowl, apex: [0, 0], focus: [26 mm, 0], diameter: 24 mm, velocity: 0.04 m/s}
checks:
  - name: mask against the time domain
    voxels: mask
    reference: {type: pstd, voxels: mask}
    metric: l2
    limit: 0.5 %
    reason: >-
      Two independent solvers on the same voxels differ only by their absorbing layers, their
      sources and stopping, as in a uniform medium.
  - name: maps against masks
    voxels: maps
    reference: {type: variant, voxels: mask}
    metric: l2
    limit: 0.2 %
    reason: &reason >-
      The two solve the same equations, and stopping leaves each within its tolerance of 0.1 %.
  - name: permuted mask
    voxels: mask
    reference: permuted
    metric: l2
    limit: 0.2 %
    reason: *reason
