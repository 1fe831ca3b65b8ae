name: skull-slice
description: >-
  The central plane of benchmark 7's skull as a 2D problem, by both numerical methods on the same
  voxels.
tier: full
data: >-
  The ITRUSST skull masks (Aubry et al. 2022) are at https://doi.org/10.5281/zenodo.6020543. Put
  them in a folder named itrusst, and give its parent as --data or HELMBORN_DATA.
frequency: 500 kHz
grid:
  origin: [0, -35 mm]
  points: [241, 141]
  spacing: 0.5 mm
materials:
  water: {sound_speed: 1500 m/s, density: 1000 kg/m3}
  bone: {sound_speed: 2800 m/s, density: 1850 kg/m3, absorption: 4 dB/cm}
medium:
  background: water
  regions:
    - type: mask
      file: itrusst/skull_mask_bm7_dx_0.5mm.mat
      dataset: skull_mask
      slice: {axis: z, index: 70}
      material: bone
sources:
  - {type: bowl, apex: [0, 0], focus: [64 mm, 0], diameter: 64 mm, velocity: 0.04 m/s}
checks:
  - name: pressure
    reference: pstd
    metric: l2
    limit: 0.5 %
    reason: >-
      Two independent solvers on the same voxels differ only by their absorbing layers, their
      sources and stopping, as in a uniform medium.
