name: bm8-sc2
description: >-
  ITRUSST benchmark 8 with the piston: the whole head, aimed at the visual cortex.
tier: full
data: >-
  The ITRUSST skull masks (Aubry et al. 2022) are at https://doi.org/10.5281/zenodo.6020543. Put
  them in a folder named itrusst, and give its parent as --data or HELMBORN_DATA.
frequency: 500 kHz
grid:
  origin: [0, -85 mm, -95 mm]
  points: [451, 341, 381]
  spacing: 0.5 mm
materials:
  water: {sound_speed: 1500 m/s, density: 1000 kg/m3}
  brain: {sound_speed: 1560 m/s, density: 1040 kg/m3, absorption: 0.3 dB/cm}
  bone: {sound_speed: 2800 m/s, density: 1850 kg/m3, absorption: 4 dB/cm}
medium:
  background: water
  regions:
    - type: mask
      file: itrusst/skull_mask_bm8_dx_0.5mm.mat
      dataset: brain_mask
      material: brain
    - type: mask
      file: itrusst/skull_mask_bm8_dx_0.5mm.mat
      dataset: skull_mask
      material: bone
sources:
  - {type: piston, center: [0, 0, 0], normal: [1, 0, 0], diameter: 20 mm, velocity: 0.04 m/s}
focus: {mask: {file: itrusst/skull_mask_bm8_dx_0.5mm.mat, dataset: brain_mask}}
checks:
  - name: power balance
    reference: {type: power_balance, min: [15 mm, -40 mm, -40 mm], max: [120 mm, 40 mm, 40 mm]}
    metric: l2
    limit: 2 %
    reason: >-
      No independent field is stored at this size. Power goes as the square of the field, so this is
      twice the limit of benchmark 7.
