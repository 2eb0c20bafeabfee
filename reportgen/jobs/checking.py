"""Checking the papers in a file, and the files that come of it."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from reportgen.errors import ReportError
from reportgen.inputs.files import read_records
from reportgen.inputs.nodes import Record
from reportgen.jobs.journal import Journal
from reportgen.teaching.checking import judge
from reportgen.teaching.checking.reading import SCHEMA, read_paper, student_of
from reportgen.teaching.checking.verdicts import Checked
from reportgen.teaching.tolerances import Tolerances
from reportgen.works.loading import Entry, Sources, safe_name

if TYPE_CHECKING:
    from reportgen.jobs.pool import Job


@dataclass
class Marking:
    """A pile of papers. `unread` are the students whose paper could not be checked, each with the reason."""

    records: tuple[Record, ...]
    sources: Sources
    given: Entry | None
    papers: list[Checked] = field(default_factory=list)
    unread: list[tuple[str, str]] = field(default_factory=list)

    @classmethod
    def of(cls, answers: Path, variant: str | None, table: Path | None, journal: Journal) -> "Marking":
        sources, contents = Sources(table), read_records(answers, SCHEMA)
        given = sources.one(variant) if variant else None
        journal.remark([*sources.notices, *contents.notices])
        return cls(contents.records, sources, given)

    @property
    def is_class(self) -> bool:
        first, *others = self.records
        return bool(others) or (first.from_table and bool(student_of(first)))

    def check(self, tolerances: Tolerances, journal: Journal) -> Iterator[Checked]:
        """Each paper as it is checked."""
        for record in self.records:
            try:
                checked = judge.check(read_paper(record, self.sources, self.given), tolerances)
            except ReportError as error:
                journal.fail(error)
                self.unread.append((student_of(record), str(error)))
            else:
                journal.remark([*checked.paper.task.remarks, *checked.paper.remarks])
                self.papers.append(checked)
                yield checked

    def gradebook(self) -> bytes:
        from reportgen.teaching.checking.gradebook import gradebook

        return gradebook(self.papers, self.unread)

    def sheets(self, stem: str, folder: Path, engine: str | None) -> list["Job"]:
        """The work of printing each paper's PDF. A lone paper's is named by `stem`."""
        from reportgen.teaching.checking.sheet import pdf_file

        jobs: list[Job] = []
        for number, checked in enumerate(self.papers, 1):
            name = f"{number}-{safe_name(checked.paper.student)}".strip("-_") if len(self.papers) > 1 else stem
            jobs.append(partial(pdf_file, checked, folder / f"check-{name}.pdf", engine))
        return jobs
