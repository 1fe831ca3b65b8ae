name: bm4-sc1
description: ITRUSST benchmark 4 with the bowl, through flat layers of skin, skull and brain.
tier: full
frequency: 500 kHz
grid:
  origin: [0, -35 mm, -35 mm]
  points: [241, 141, 141]
  spacing: 0.5 mm
materials:
  water: {sound_speed: 1500 m/s, density: 1000 kg/m3}
  skin: {sound_speed: 1610 m/s, density: 1090 kg/m3, absorption: 0.2 dB/cm}
  brain: {sound_speed: 1560 m/s, density: 1040 kg/m3, absorption: 0.3 dB/cm}
  bone: {sound_speed: 2800 m/s, density: 1850 kg/m3, absorption: 4 dB/cm}
  trabecular: {sound_speed: 2300 m/s, density: 1700 kg/m3, absorption: 8 dB/cm}
medium:
  background: water
  regions:
    - {type: slab, axis: x, from: 26 mm, to: 30 mm, material: skin}
    - {type: slab, axis: x, from: 30 mm, to: 31.5 mm, material: bone}
    - {type: slab, axis: x, from: 31.5 mm, to: 35.5 mm, material: trabecular}
    - {type: slab, axis: x, from: 35.5 mm, to: 36.5 mm, material: bone}
    - {type: slab, axis: x, from: 36.5 mm, material: brain}
sources:
  - {type: bowl, apex: [0, 0, 0], focus: [64 mm, 0, 0], diameter: 64 mm, velocity: 0.04 m/s}
checks:
  - name: amplitude
    reference: &exact
      type: analytic
      set:
        grid.origin: [0, -35 mm, 0]
        grid.points: [241, 141, 1]
    region: {min: {x: 15 mm}, plane: {axis: z, at: 0}}
    focus: {min: {x: 37 mm}}
    metric: amplitude_l2
    limit: 1 %
    reason: &reason >-
      The accuracy promised for benchmarks 1 to 4, from two wavelengths past the source. Published
      models differ by up to 10 % at the focus.
  - name: focal pressure
    reference: *exact
    region: {min: {x: 15 mm}, plane: {axis: z, at: 0}}
    focus: {min: {x: 37 mm}}
    metric: peak_amplitude_difference
    limit: 1 %
    reason: *reason
  - name: on the axis
    reference:
      type: values
      points:
        - {position: [60 mm, 0, 0], amplitude: 305.2 kPa}
        - {position: [64 mm, 0, 0], amplitude: 271.1 kPa}
    metric: amplitude_linf
    limit: 1 %
    reason: >-
      The limit for the focal pressure, against amplitudes from a Hankel transform that was computed
      apart from this program.
