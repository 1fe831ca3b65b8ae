name: bm7-sc1
description: ITRUSST benchmark 7 with the bowl, through a truncated human skull.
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
      origin: [0, -35 mm, -35 mm]
      spacing: 0.5 mm
      material: bone
sources:
  - {type: bowl, apex: [0, 0, 0], focus: [64 mm, 0, 0], diameter: 64 mm, velocity: 0.04 m/s}
checks:
  - name: central plane
    reference:
      type: file
      file: itrusst/bm7_sc1_kwave.h5
      dataset: plane/pressure
      plane: {axis: z, at: 0}
    region: {min: {x: 9.5 mm}}
    focus: {mask: {file: itrusst/skull_mask_bm7_dx_0.5mm.mat, dataset: brain_mask}}
    metric: l2
    limit: 1 %
    reason: &reason >-
      The agreement promised with k-Wave on the same voxels; the paper reports the same at the
      focus.
  - name: volume
    reference: {type: file, file: itrusst/bm7_sc1_kwave.h5, dataset: volume/pressure}
    region: {min: {x: 9.5 mm}}
    metric: l2
    limit: 1 %
    reason: *reason
  - name: peak in the brain
    reference: {type: peak, amplitude: 457.4 kPa}
    focus: {mask: {file: itrusst/skull_mask_bm7_dx_0.5mm.mat, dataset: brain_mask}}
    metric: peak_amplitude_difference
    limit: 1 %
    reason: *reason
  - name: position of the peak
    reference: {type: peak, position: [54 mm, -3.5 mm, 1 mm]}
    focus: {mask: {file: itrusst/skull_mask_bm7_dx_0.5mm.mat, dataset: brain_mask}}
    metric: peak_distance
    limit: 0.9 mm
    reason: >-
      On a flat peak the largest value may fall on any neighbouring point, and the furthest is 0.87
      mm away.
