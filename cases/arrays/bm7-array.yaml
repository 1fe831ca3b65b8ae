name: bm7-array
description: >-
  Benchmark 7's skull, with its bowl as an array of 256 elements that time reversal steers to the
  bowl's centre of curvature.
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
    - {type: mask, file: itrusst/skull_mask_bm7_dx_0.5mm.mat, dataset: skull_mask, material: bone}
sources:
  - {type: array, file: bowl-256.csv, velocity: 0.04 m/s, focus: [64 mm, 0, 0], steering: time_reversal}
receivers: [[64 mm, 0, 0]]
focus: &brain {mask: {file: itrusst/skull_mask_bm7_dx_0.5mm.mat, dataset: brain_mask}}
checks:
  - name: position of the peak
    reference: {type: peak, position: [64 mm, 0, 0]}
    focus: *brain
    metric: peak_distance
    limit: 3 mm
    reason: >-
      A bowl of this aperture peaks 2 mm short of its focus even in water (benchmark 1), and the peak
      may fall on a neighbouring point.
