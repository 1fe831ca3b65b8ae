name: arc
description: A bowl in 2D, driven by its pressure.
frequency: 500 kHz
grid:
  origin: [0, -15 mm]
  points: [81, 61]
  spacing: 0.5 mm
materials:
  water: {sound_speed: 1500 m/s, density: 1000 kg/m3}
medium:
  background: water
sources:
  - {type: bowl, apex: [0.1 mm, 0.2 mm], focus: [24 mm, 1 mm], diameter: 24 mm, pressure: 60 kPa}
checks:
  - name: pressure
    reference: analytic
    region: {beyond_sources: 2}
    metric: l2
    limit: 1 %
    reason: The accuracy promised for a transducer, from two wavelengths past it.
