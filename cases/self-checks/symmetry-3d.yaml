name: symmetry-3d
description: >-
  The three axes take each other's places about a block of bone given as a mask, on uneven spacing.
  A thin absorbing layer will do, since both solves share its echo.
frequency: 500 kHz
grid:
  origin: [-4 mm, -4 mm, -3 mm]
  points: [18, 21, 15]
  spacing: [0.5 mm, 0.4 mm, 0.45 mm]
materials:
  water: {sound_speed: 1500 m/s, density: 1000 kg/m3}
  bone: {sound_speed: 2800 m/s, density: 1850 kg/m3, absorption: 4 dB/cm}
medium:
  background: water
  regions:
    - {type: box, min: [-0.8 mm, -2.1 mm, -1.2 mm], max: [2.6 mm, 1.1 mm, 0.9 mm], material: bone}
sources:
  - {type: point, position: [-2.9 mm, 0.7 mm, 0.4 mm], volume_velocity: 1.0e-6}
solver:
  layer: {wavelengths: 1.5}
checks:
  - name: axes cycled
    voxels: mask
    reference: permuted
    metric: l2
    limit: 0.2 %
    reason: >-
      The two solve the same equations, and stopping leaves each within its tolerance of 0.1 %.
