name: paper-benchmark-7
description: >-
  Benchmark 7 with the paper's solver options. The spacing is that of the stored k-Wave field, twice
  the paper's, so the layer has 25 points in place of 50.
tier: full
data: >-
  The ITRUSST skull masks (Aubry et al. 2022) are at https://doi.org/10.5281/zenodo.6020543. Put
  them in a folder named itrusst, and give its parent as --data or HELMBORN_DATA. The k-Wave field
  bm7_sc1_kwave.h5 goes beside them; docs/validation.md says how it was computed.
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
      material: bone
sources:
  - {type: bowl, apex: [0, 0, 0], focus: [64 mm, 0, 0], diameter: 64 mm, velocity: 0.04 m/s}
solver:
  shifts: median
  relaxation: 0.9
  contraction: 0.95
  derivatives: spectral
  domain: full
  stopping: update
  tolerance: 2.0e-5
  layer: {points: 25}
checks:
  - name: focal pressure
    reference:
      type: file
      file: itrusst/bm7_sc1_kwave.h5
      dataset: plane/pressure
      plane: {axis: z, at: 0}
    region: {min: {x: 9.5 mm}}
    focus: {mask: {file: itrusst/skull_mask_bm7_dx_0.5mm.mat, dataset: brain_mask}}
    metric: peak_amplitude_difference
    limit: 1 %
    reason: The paper's result.
