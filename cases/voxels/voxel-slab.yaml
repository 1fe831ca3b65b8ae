name: voxel-slab
description: >-
  A slab of bone, read back from a file as a mask and as maps, at 48 points per wavelength.
frequency: 500 kHz
grid:
  origin: [0]
  points: [481]
  spacing: 0.0625 mm
materials:
  water: {sound_speed: 1500 m/s, density: 1000 kg/m3}
  bone: {sound_speed: 2800 m/s, density: 1850 kg/m3, absorption: 4 dB/cm}
medium:
  background: water
  regions:
    - {type: slab, axis: x, from: 15.0312 mm, to: 21.5312 mm, material: bone}
sources:
  - {type: point, position: [3.1 mm], volume_velocity: 0.04}
checks:
  - name: mask
    voxels: mask
    reference: analytic
    metric: l2
    limit: 2 %
    reason: &reason >-
      The voxels' faces are the slab's, so this is the limit for flat layers. Voxels are not
      smoothed, and are only second-order accurate: hence the finer grid.
  - name: maps
    voxels: maps
    reference: analytic
    metric: l2
    limit: 2 %
    reason: *reason
