name: bm7-time-domain
description: The time-domain solver on ITRUSST benchmark 7 with the bowl, against k-Wave.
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
checks:
  - name: volume
    method: pstd
    reference: {type: file, file: itrusst/bm7_sc1_kwave.h5, dataset: volume/pressure}
    region: {min: {x: 9.5 mm}}
    metric: l2
    limit: 1 %
    reason: >-
      The agreement promised with k-Wave on the same voxels; the paper reports the same at the
      focus.
