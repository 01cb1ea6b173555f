time: {period: 0.8 s, beats: 3, step: 8 ms, periodic_within: 1 %}
circulation: {}
checkpoint: {every: 0.8 s}
