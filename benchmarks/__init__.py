"""The timings that scripts/bench takes."""
