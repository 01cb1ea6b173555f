import sys

from verification.command_line import main

from . import mesh_files, one_machine, ranks

STUDIES = {
    "kernels": one_machine.kernels,
    "slab": one_machine.slab,
    "mechanics": one_machine.mechanics,
    "interpolant": one_machine.interpolant,
    "heart": one_machine.heart,
    "fine_heart": one_machine.fine_heart,
    "ranks": ranks.study,
    "reading": mesh_files.study,
}

sys.exit(main("bench", "Times heart_em against its plain baselines. Run it on a quiet machine.", STUDIES))
