name: piston
description: A tilted piston in water, against the Rayleigh integral.
tier: full
frequency: 500 kHz
grid:
  origin: [0, -6 mm, -6 mm]
  points: [33, 25, 25]
  spacing: 0.5 mm
materials:
  water: {sound_speed: 1500 m/s, density: 1000 kg/m3}
medium:
  background: water
sources:
  - {type: piston, center: [0.2 mm, -0.4 mm, 0.1 mm], normal: [8, 1, 0], diameter: 8 mm, velocity: 0.04 m/s}
checks:
  - name: pressure
    reference: analytic
    region: {beyond_sources: 2}
    metric: l2
    limit: 1 %
    reason: The accuracy promised for a transducer, from two wavelengths past it.
