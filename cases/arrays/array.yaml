name: array
description: An array of strips from a CSV file, shaded, and steered off its axis in water.
frequency: 500 kHz
grid:
  origin: [0, -12 mm]
  size: [30 mm, 24 mm]
  spacing: 0.5 mm
materials:
  water: {sound_speed: 1500 m/s, density: 1000 kg/m3}
medium:
  background: water
sources:
  - {type: array, file: strips.csv, velocity: 0.04 m/s, focus: [22 mm, 4 mm]}
checks:
  - name: pressure
    reference: analytic
    metric: l2
    limit: 1 %
    reason: The accuracy promised for a piston.
  - name: time reversal is geometric in water
    set: {sources.0.steering: time_reversal}
    reference: {type: variant, set: {sources.0.steering: geometric}}
    metric: l2
    limit: 3 %
    reason: >-
      Time reversal hears a strip's mean, and geometry takes its centre. Across a width w at a range R
      they differ by k w^2 / 24R, or 0.02 radians; the Hankel function's 1 / 8kR adds 0.003.
