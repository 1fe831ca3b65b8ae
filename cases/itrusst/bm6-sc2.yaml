name: bm6-sc2
description: ITRUSST benchmark 6 with the piston, through shells of skin, skull and brain.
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
    - {type: sphere, center: [105 mm, 0, 0], radius: 79 mm, material: skin}
    - {type: sphere, center: [105 mm, 0, 0], radius: 75 mm, material: bone}
    - {type: sphere, center: [105 mm, 0, 0], radius: 73.5 mm, material: trabecular}
    - {type: sphere, center: [105 mm, 0, 0], radius: 69.5 mm, material: bone}
    - {type: sphere, center: [105 mm, 0, 0], radius: 68.5 mm, material: brain}
sources:
  - {type: piston, center: [0, 0, 0], normal: [1, 0, 0], diameter: 20 mm, velocity: 0.04 m/s}
checks:
  - name: amplitude
    reference: &exact
      type: analytic
      set:
        grid.origin: [0, -35 mm, 0]
        grid.points: [241, 141, 1]
        solver.analytic.open_core: true
    region: {min: {x: 6 mm}, plane: {axis: z, at: 0}}
    focus: {plane: {axis: x, at: 60 mm}}
    metric: amplitude_l2
    limit: 1.5 %
    reason: &reason >-
      The accuracy promised for a curved interface at six points per wavelength. The series is for
      shells with no far side, which the benchmark leaves out too.
  - name: focal pressure
    reference: *exact
    region: {min: {x: 6 mm}, plane: {axis: z, at: 0}}
    focus: {plane: {axis: x, at: 60 mm}}
    metric: peak_amplitude_difference
    limit: 1.5 %
    reason: *reason
