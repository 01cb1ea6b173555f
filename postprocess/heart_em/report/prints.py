"""A figure as the bytes of its files."""
import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import matplotlib.style
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from ..figures.style import HEADER_HEIGHT


@dataclass(frozen=True)
class Print:
    png: bytes
    pdf: bytes
    inset: bytes
    """A PNG without the header, for a page that has headings of its own."""
    inset_size: tuple[int, int]
    inches: float

    @classmethod
    def of(cls, figure: Figure) -> "Print":
        canvas = FigureCanvasAgg(figure)
        canvas.draw()
        image = Image.frombuffer("RGBA", canvas.get_width_height(), canvas.buffer_rgba(), "raw", "RGBA", 0, 1)
        image = image.convert("RGB")
        inset = image.crop((0, round(HEADER_HEIGHT * figure.dpi), *image.size))
        # The layout is settled, and finding it again would take as long as drawing.
        figure.set_layout_engine("none")
        pdf = io.BytesIO()
        figure.canvas.print_figure(pdf, format="pdf", metadata={"CreationDate": None})
        return cls(_png(image, figure.dpi), pdf.getvalue(), _png(inset, figure.dpi), inset.size, figure.get_figwidth())


@contextmanager
def default_style() -> Iterator[None]:
    """Sets the user's Matplotlib style aside. A title in a script that the font lacks is right on the page."""
    with matplotlib.style.context("default"), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        yield


def _png(image: Image.Image, dpi: float) -> bytes:
    file = io.BytesIO()
    image.save(file, "png", dpi=(dpi, dpi), compress_level=4)
    return file.getvalue()
