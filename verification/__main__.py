import sys

from . import arostica, closed_forms, land, niederer, resolution, ring, slab
from .command_line import main

STUDIES = {module.__name__.split(".")[-1]: module.study
           for module in (closed_forms, slab, land, niederer, ring, arostica, resolution)}

sys.exit(main("verify", "Holds heart_em to other people's numbers and to closed forms.", STUDIES))
