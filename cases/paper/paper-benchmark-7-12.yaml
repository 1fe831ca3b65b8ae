name: paper-benchmark-7-12
description: >-
  Benchmark 7 at the paper's 12 points per wavelength, from the resampled 0.5 mm mask.
tier: full
data: >-
  The ITRUSST skull masks (Aubry et al. 2022) are at https://doi.org/10.5281/zenodo.6020543. Put
  them in a folder named itrusst, and give its parent as --data or HELMBORN_DATA. The k-Wave field
  bm7_sc1_kwave.h5 goes beside them; docs/validation.md says how it was computed.
frequency: 500 kHz
grid:
  origin: [0, -35 mm, -35 mm]
  points: [481, 281, 281]
  spacing: 0.25 mm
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
  - {type: bowl, apex: [0, 0, 0], focus: [64 mm, 0, 0], diameter: 64 mm, velocity: 0.04 m/s}
focus:
  mask:
    file: itrusst/skull_mask_bm7_dx_0.5mm.mat
    dataset: brain_mask
    origin: [0, -35 mm, -35 mm]
    spacing: 0.5 mm
solver:
  layer: {points: 50}
checks:
  - name: focal pressure
    reference: {type: file, file: itrusst/bm7_sc1_kwave.h5, dataset: plane/pressure, plane: {axis: z, at: 0}}
    region: {min: {x: 9.5 mm}}
    focus: {min: {x: 45 mm}}
    metric: peak_amplitude_difference
    limit: 10 %
    reason: >-
      The stored field is at half this resolution, with the voxels as points and not as cubes. So this
      is only the spread between the published models.
  - name: power balance
    reference: {type: power_balance, min: [15 mm, -30 mm, -30 mm], max: [100 mm, 30 mm, 30 mm]}
    metric: l2
    limit: 2 %
    reason: Power goes as the square of the field, so this is twice the limit of benchmark 7.
