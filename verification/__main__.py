import sys

from . import (anatomies, arostica, closed_forms, land, niederer, patients, physiology, placement, resolution, ring,
               scenarios, segmentations, slab)
from .command_line import main

STUDIES = {
    "closed_forms": closed_forms.study,
    "slab": slab.study,
    "land": land.study,
    "niederer": niederer.study,
    "ring": ring.study,
    "arostica": arostica.study,
    "resolution": resolution.study,
    "placement": placement.study,
    "healthy_heart": physiology.healthy_heart,
    "ventricle": physiology.ventricle,
    "biventricle": physiology.biventricle,
    "kit_heart": physiology.kit_heart,
    "ecg": scenarios.ecg,
    "scenarios": scenarios.scenarios,
    "anatomies": anatomies.study,
    "segmentations": segmentations.study,
    "calibration": patients.calibration,
    "acceleration": patients.acceleration,
}

sys.exit(main("verify", "Holds heart_em to other people's numbers and to closed forms.", STUDIES))
