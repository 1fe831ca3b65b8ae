name: bm3-sc1
description: ITRUSST benchmark 3 with the bowl, through a slab of cortical bone in water.
tier: full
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
    - {type: slab, axis: x, from: 30 mm, to: 36.5 mm, material: bone}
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
        - {position: [60 mm, 0, 0], amplitude: 399.2 kPa}
        - {position: [64 mm, 0, 0], amplitude: 350.6 kPa}
    metric: amplitude_linf
    limit: 1 %
    reason: >-
      The limit for the focal pressure, against amplitudes from a Hankel transform that was computed
      apart from this program.
