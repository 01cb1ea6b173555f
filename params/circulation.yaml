# The closed loop alone, with four elastance chambers. It takes a fraction of a second.
title: Circulation
time: {period: 0.8 s, beats: 20}
circulation: {}
