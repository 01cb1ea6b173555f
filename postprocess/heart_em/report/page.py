"""report.html. The template escapes all that it is given, but for our own style and script."""
import base64
import hashlib
from dataclasses import dataclass, field
from importlib.resources import files

import jinja2
from matplotlib.figure import Figure

from ..figures.style import Entries
from . import tables
from .prints import Print
from .viewer import Viewer

FORMAT_VERSION = 1
SCRIPTS = ["scene.js", "painter.js", "viewer.js"]


@dataclass
class Page:
    entries: Entries
    prints: dict[str, Print] = field(default_factory=dict)
    beat: Viewer | None = None
    failure: Viewer | None = None
    differences: tables.Table = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def add_figure(self, name: str, figure: Figure | None) -> None:
        if figure is not None:
            self.prints[name] = Print.of(figure)

    def html(self) -> str:
        environment = jinja2.Environment(loader=jinja2.FunctionLoader(_asset), autoescape=True, trim_blocks=True,
                                         lstrip_blocks=True, undefined=jinja2.StrictUndefined)
        environment.filters["base64"] = _base64
        runs = [entry.run for entry in self.entries]
        script = "\n".join(['"use strict";', *map(_asset, SCRIPTS)])
        return environment.get_template("page.html").render(
            **vars(self), format_version=FORMAT_VERSION, single=len(runs) == 1, headlines=tables.headlines(runs),
            biomarkers=tables.biomarker_rows(runs), facts=tables.facts(runs), probe_values=tables.probe_values(runs),
            checks=tables.checks(runs), findings=tables.findings, extent=tables.extent, style=_asset("style.css"),
            script=script, script_digest=_base64(hashlib.sha256(script.encode()).digest()))


def _asset(name: str) -> str:
    return (files(__package__) / "assets" / name).read_text(encoding="utf-8")


def _base64(content: bytes) -> str:
    return base64.b64encode(content).decode()
