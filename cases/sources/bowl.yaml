name: bowl
description: A bowl in a lossy medium, against the Rayleigh integral.
frequency: 500 kHz
grid:
  origin: [0, -7 mm, -7 mm]
  points: [41, 29, 29]
  spacing: 0.5 mm
materials:
  lossy: {sound_speed: 1500 m/s, density: 1000 kg/m3, absorption: 4 dB/cm}
medium:
  background: lossy
sources:
  - {type: bowl, apex: [0, 0, 0], focus: [13 mm, 0, 0], diameter: 13 mm, velocity: 0.04 m/s}
checks:
  - name: pressure
    reference: analytic
    region: {beyond_sources: 2}
    metric: l2
    limit: 1 %
    reason: The accuracy promised for a transducer, from two wavelengths past it.
