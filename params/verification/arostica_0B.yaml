# The ventricle is inflated without contracting.
extends: arostica_1.yaml
title: Arostica 2025, step 0B
mechanics:
  tension: none
