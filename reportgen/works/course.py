"""A department's file: all that differs between departments. Every default leaves a document as it is without one."""

from dataclasses import dataclass, field
from typing import Literal

from reportgen.hydraulics.pump import Pump, Valve
from reportgen.works.title import TitlePage

NumberPlace = Literal["bottom-center", "bottom-right", "top-center", "top-right"]
USUAL_MARGINS = {"left": 30, "right": 15, "top": 20, "bottom": 20}  # mm, by ГОСТ 7.32-2017
FRAMED_MARGINS = {"left": 25, "right": 10, "top": 15, "bottom": 30}


@dataclass(frozen=True, slots=True)
class PageRules:
    """Margins in mm, and the type's `size` in points. None leaves a value to the document, or to its frame.

    `spacing` is in lines, from 1 to 1.5; an exact `pitch` in points stands in its place. `font` is for Word alone.
    """

    left: float | None = None
    right: float | None = None
    top: float | None = None
    bottom: float | None = None
    size: float | None = None
    spacing: float | None = None
    pitch: float | None = None
    numbers: NumberPlace = "bottom-center"
    numbers_by_section: bool = False
    sections_run_on: bool = False
    has_frame: bool = False
    font: str = ""


@dataclass(frozen=True, slots=True)
class NamedPump:
    """A pump that a task calls by name. `speed` is that of its table, in rpm; only a built-in one has a `number`."""

    name: str
    pump: Pump
    speed: float | None = None
    valve: Valve | None = None
    number: int | None = None


@dataclass(frozen=True, slots=True)
class Rig:
    """The laboratory's stand: paragraphs that describe it, and the list of its instruments."""

    description: tuple[str, ...] = ()
    instruments: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Course:
    """`introduction` is plain paragraphs; `guide` is the bibliography's entry for the method and the pumps.

    `notices` are the reader's on the file, and `files` are those that it was read from.
    """

    title: TitlePage = field(default_factory=TitlePage)
    page: PageRules = PageRules()
    has_task_page: bool = False
    introduction: tuple[str, ...] = ()
    guide: str = ""
    pumps: tuple[NamedPump, ...] = ()
    rig: Rig | None = None
    notices: tuple[str, ...] = ()
    files: tuple[str, ...] = ()


NO_COURSE = Course()
