name: bm9-sc2
description: >-
  ITRUSST benchmark 9 with the piston: the whole head, aimed at the motor cortex. The masks are
  resampled from 1 mm.
tier: full
data: >-
  The ITRUSST skull masks (Aubry et al. 2022) are at https://doi.org/10.5281/zenodo.6020543. Put
  them in a folder named itrusst, and give its parent as --data or HELMBORN_DATA.
frequency: 500 kHz
grid:
  origin: [0, -112 mm, -92 mm]
  points: [425, 449, 369]
  spacing: 0.5 mm
materials:
  water: {sound_speed: 1500 m/s, density: 1000 kg/m3}
  brain: {sound_speed: 1560 m/s, density: 1040 kg/m3, absorption: 0.3 dB/cm}
  bone: {sound_speed: 2800 m/s, density: 1850 kg/m3, absorption: 4 dB/cm}
medium:
  background: water
  regions:
    - type: mask
      file: itrusst/skull_mask_bm9_dx_1mm.mat
      dataset: brain_mask
      origin: [0, -112 mm, -92 mm]
      spacing: 1 mm
      material: brain
    - type: mask
      file: itrusst/skull_mask_bm9_dx_1mm.mat
      dataset: skull_mask
      origin: [0, -112 mm, -92 mm]
      spacing: 1 mm
      material: bone
sources:
  - {type: piston, center: [0, 0, 0], normal: [1, 0, 0], diameter: 20 mm, velocity: 0.04 m/s}
focus:
  mask:
    file: itrusst/skull_mask_bm9_dx_1mm.mat
    dataset: brain_mask
    origin: [0, -112 mm, -92 mm]
    spacing: 1 mm
checks:
  - name: power balance
    reference: {type: power_balance, min: [15 mm, -40 mm, -40 mm], max: [120 mm, 40 mm, 40 mm]}
    metric: l2
    limit: 2 %
    reason: >-
      No independent field is stored at this size. Power goes as the square of the field, so this is
      twice the limit of benchmark 7.
