"""Checking students' papers: finding their files, marking them, and making the gradebook and the PDFs."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from reportgen.errors import InputError, ReportError
from reportgen.inputs.files import read_records
from reportgen.inputs.nodes import Record
from reportgen.jobs.journal import Journal
from reportgen.teaching.coursework.checker.marking import check
from reportgen.teaching.coursework.flags import flags
from reportgen.teaching.coursework.paper import SCHEMA, read_paper, student_of, variant_file
from reportgen.teaching.coursework.verdicts import Checked
from reportgen.teaching.tolerances import Tolerances
from reportgen.works.coursework.task import Coursework
from reportgen.works.loading import Entry, Sources, safe_name

if TYPE_CHECKING:
    from reportgen.jobs.batch import Job

GRADEBOOK = "gradebook.xlsx"
_OWN_OUTPUT = GRADEBOOK, "check-*.pdf"
_SYSTEM_FILES = ".*", "~$*", "Thumbs.db", "desktop.ini", "__MACOSX"


class _File(NamedTuple):
    """A file of answers. `owner` is used as the student's name if the file gives none."""

    path: Path
    owner: str
    is_explicit: bool  # named by the user, not found in a folder


def _is_ignored(path: Path) -> bool:
    is_system = any(Path(part).match(pattern) for part in path.parts for pattern in _SYSTEM_FILES)
    return is_system or any(map(path.match, _OWN_OUTPUT))


def _files_in(folder: Path) -> list[_File]:
    """List a folder's files, subfolders included: Moodle puts each student's work in its own."""
    inside = (path.relative_to(folder) for path in sorted(folder.rglob("*")) if path.is_file())
    files = [_File(folder / path, path.with_suffix("").as_posix(), False) for path in inside if not _is_ignored(path)]
    if not files:
        raise InputError(f"{folder}: в папке нет файлов с ответами. Положите их туда или укажите другую папку.")
    return files


def _files(paths: Sequence[Path]) -> list[_File]:
    """List the given files and those in the given folders, each once."""
    found: dict[Path, _File] = {}
    stems = [path.stem for path in paths]
    for path in paths:
        owner = path.stem if stems.count(path.stem) == 1 else path.as_posix()
        for file in _files_in(path) if path.is_dir() else [_File(path, owner, True)]:
            found.setdefault(file.path.resolve(), file)
    return list(found.values())


@dataclass
class Marking:
    """One run of the checker. `unread` holds each student whose paper could not be checked, with the reason."""

    sources: Sources
    given: Entry | None
    files: list[Path]
    is_batch: bool  # several files, or a folder
    records: list[tuple[Record, str]] = field(default_factory=list)  # each with its file's `owner`
    papers: list[Checked] = field(default_factory=list)
    unread: list[tuple[str, str]] = field(default_factory=list)

    @classmethod
    def of(cls, paths: Sequence[Path], variant: str | None, sources: Sources, journal: Journal) -> "Marking":
        files = _files(paths)
        given = sources.one(variant) if variant else None
        journal.remark(sources.table_notices)
        marking = cls(sources, given, [file.path for file in files], len(files) > 1 or not files[0].is_explicit)
        marking._read(files, journal)
        return marking

    def _variant_files(self, records: Iterator[Record]) -> set[Path]:
        """Return the files that hold variants' data, which may lie in one folder with the answers."""
        table = self.sources.table.path if self.sources.table else None
        given = Path(self.given.record.place.file) if self.given else None
        paths = [table, given, *map(variant_file, records)]
        return {path.resolve() for path in paths if path}

    def _read(self, files: Sequence[_File], journal: Journal) -> None:
        """Fill `records`. In a batch, a file that cannot be read is reported and skipped."""
        contents, errors = {}, {}
        for file in files:
            try:
                contents[file] = read_records(file.path, SCHEMA)
            except InputError as error:
                if not self.is_batch:
                    raise
                errors[file] = error
        tasks = self._variant_files(record for each in contents.values() for record in each.records)
        for file in files:
            if self.is_batch and file.path.resolve() in tasks:
                journal.remark([f"{file.path}: это данные варианта, а не ответы; файл не проверялся."])
            elif file in errors:
                self._add_unread(file.owner, errors[file], journal)
            else:
                journal.remark(contents[file].notices)
                self.records += [(record, file.owner if self.is_batch else "") for record in contents[file].records]
        if not self.total:
            raise InputError("Среди указанных файлов нет ни одного с ответами. Укажите файлы студентов.")

    def _add_unread(self, student: str, error: ReportError, journal: Journal) -> None:
        journal.fail(error)
        self.unread.append((student, str(error)))

    @property
    def total(self) -> int:
        """The number of papers, including those that could not be checked."""
        return max(len(self.records), len(self.papers) + len(self.unread))

    @property
    def is_class(self) -> bool:
        if self.is_batch or len(self.records) > 1:
            return True
        return any(record.from_table and student_of(record) for record, _ in self.records)

    def check(self, tolerances: Tolerances, journal: Journal) -> Iterator[Checked]:
        """Check the papers one by one, yielding each and adding it to `papers`."""
        for record, owner in self.records:
            try:
                paper = read_paper(record, self.sources, self.given)
                checked = check(replace(paper, student=paper.student or owner), tolerances)
            except ReportError as error:
                self._add_unread(student_of(record) or owner, error, journal)
            else:
                journal.remark([*checked.paper.task.notices, *checked.paper.remarks])
                self.papers.append(checked)
                yield checked

    def _variants(self) -> Iterator[Coursework]:
        for entry in self.sources.everything():
            with suppress(InputError):  # reported already, if any student has this variant
                yield entry.coursework()

    def gradebook(self, tolerances: Tolerances, journal: Journal) -> bytes:
        from reportgen.teaching.coursework.gradebook import gradebook

        raised = list(flags(self.papers, list(self._variants()), tolerances))
        for number, (checked, own) in enumerate(zip(self.papers, raised, strict=True), 1):
            student = checked.paper.student or f"Работа {number}"
            journal.remark([f"{student} – {'; '.join(own).rstrip('.')}."] if own else [])
        return gradebook(self.papers, raised, self.unread)

    def sheets(self, folder: Path, engine: str | None) -> dict[str, "Job"]:
        """Return the jobs that print each paper's PDF, by file stem. A single paper's is named after its file."""
        from reportgen.teaching.coursework.sheet import pdf_file

        jobs: dict[str, Job] = {}
        is_alone = len(self.papers) == 1 and not self.is_batch
        for number, checked in enumerate(self.papers, 1):
            name = self.files[0].stem if is_alone else f"{number}-{safe_name(checked.paper.student)}".strip("-_")
            jobs[f"check-{name}"] = partial(pdf_file, checked, folder / f"check-{name}.pdf", engine)
        return jobs
