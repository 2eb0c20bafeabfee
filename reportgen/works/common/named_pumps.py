"""A department's own pumps: reading them from its file or from a table, and finding one by its name."""

from pathlib import Path

from reportgen.inputs.values.fields import Field
from reportgen.inputs.values.form import Form
from reportgen.works.course import NamedPump

PUMPS = Field("pumps", "насосы кафедры", "{К 20/30: {Q: […], H: […], eta: […]}}", ("насосы",), nested=True)


def read_named_pumps(course: Form, folder: Path) -> tuple[tuple[NamedPump, ...], tuple[str, ...]]:
    """Those under `pumps`, and the path of their table if they have one. A path starts from `folder`."""
    return (), ()
