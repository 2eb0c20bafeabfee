"""What the person who started the server chose."""

from dataclasses import dataclass, field
from functools import cache

from reportgen.inputs.formats.uploads import only_uploads
from reportgen.web.exchange import Upload
from reportgen.works.loading import Catalogue, Sources, bundled_numbers, listed
from reportgen.works.title import TitlePage


@cache
def _catalogue(table: Upload) -> Catalogue:
    """Each process reads the table for itself, since a record's fields are told apart by their identity."""
    with only_uploads({table.name: table.data}):
        return Catalogue(table.path)


@dataclass(frozen=True)
class Site:
    table: Upload | None = None
    title: TitlePage = field(default_factory=TitlePage)
    engine: str | None = None
    check_only: bool = False

    @property
    def catalogue(self) -> Catalogue | None:
        return _catalogue(self.table) if self.table else None

    def sources(self, extrapolate: bool = False) -> Sources:
        return Sources.of(self.catalogue, extrapolate)

    @property
    def numbers(self) -> str:
        """Of the variants that can be chosen."""
        table = self.catalogue
        return listed([entry.variant for entry in table.entries if entry.variant] if table else bundled_numbers())
