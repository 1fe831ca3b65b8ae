name: bm7-sc2
description: ITRUSST benchmark 7 with the piston, through a truncated human skull.
tier: full
data: >-
  The ITRUSST skull masks (Aubry et al. 2022) are at https://doi.org/10.5281/zenodo.6020543. Put
  them in a folder named itrusst, and give its parent as --data or HELMBORN_DATA.
frequency: 500 kHz
grid:
  origin: [0, -35 mm, -35 mm]
  points: [241, 141, 141]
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
      origin: [0, -35 mm, -35 mm]
      spacing: 0.5 mm
      material: bone
sources:
  - {type: piston, center: [0, 0, 0], normal: [1, 0, 0], diameter: 20 mm, velocity: 0.04 m/s}
checks:
  - name: time domain
    reference: pstd
    region: {beyond_sources: 2}
    focus: {mask: {file: itrusst/skull_mask_bm7_dx_0.5mm.mat, dataset: brain_mask}}
    metric: l2
    limit: 1 %
    reason: >-
      The agreement promised with a time-domain solver on the same voxels. No stored field exists
      for the piston.
