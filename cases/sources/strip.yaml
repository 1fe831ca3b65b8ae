name: strip
description: A tilted piston in 2D, off the grid.
frequency: 500 kHz
grid:
  origin: [-3 mm, -15 mm]
  points: [81, 61]
  spacing: 0.5 mm
materials:
  water: {sound_speed: 1500 m/s, density: 1000 kg/m3}
medium:
  background: water
sources:
  - {type: piston, center: [0.2 mm, -2.1 mm], normal: [4, 1], diameter: 12.3 mm, velocity: 0.04 m/s}
checks:
  - name: pressure
    reference: analytic
    region: {beyond_sources: 2}
    metric: l2
    limit: 1 %
    reason: The accuracy promised for a transducer, from two wavelengths past it.
