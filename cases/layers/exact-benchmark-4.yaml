name: exact-benchmark-4
description: The exact solution of ITRUSST benchmark 4 with the bowl, on a short piece of its axis.
frequency: 500 kHz
grid:
  origin: [57 mm, 0, 0]
  points: [15, 1, 1]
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
  - {type: bowl, apex: [0, 0, 0], focus: [64 mm, 0, 0], diameter: 64 mm, velocity: 0.04 m/s,
     outside: true}
checks:
  - name: on the axis
    method: analytic
    reference:
      type: values
      points:
        - {position: [57 mm, 0, 0], amplitude: 313.8 kPa}
        - {position: [60 mm, 0, 0], amplitude: 305.2 kPa}
        - {position: [64 mm, 0, 0], amplitude: 271.1 kPa}
    metric: amplitude_linf
    limit: 0.016 %
    reason: >-
      Half a unit in the last digit of amplitudes that were computed apart from this program, over
      the largest of them.
