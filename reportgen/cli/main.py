"""The commands and their options. Each imports its work when it runs, so that `--help` is instant."""

import errno
import gc
import logging
import signal
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import click

from reportgen import __version__
from reportgen.cli import console
from reportgen.cli.russian import Command, Group, Number, explain
from reportgen.errors import ReportError
from reportgen.teaching.tolerances import Tolerances

_PATH: Any = click.Path(path_type=Path, readable=False)
_table = click.option("--table", type=_PATH, metavar="ФАЙЛ", help="Таблица вариантов: Excel, Word, PDF, CSV или YAML.")
_json = click.option("--json", "as_json", is_flag=True, help="Вывести JSON, по одному объекту в строке.")
_formats = click.option(
    "--format",
    "formats",
    default="pdf,html",
    metavar="СПИСОК",
    help="Форматы через запятую: pdf, html, docx, json. По умолчанию pdf,html.",
)
_folder = click.option("--out", type=_PATH, default="output", metavar="ПАПКА", help="Куда писать. По умолчанию output.")
_extended = click.option("--extended", is_flag=True, help="Добавить раздел «Привод и высота всасывания».")
_extrapolate = click.option("--extrapolate", is_flag=True, help="Продлить характеристики насоса на 25 % по расходу.")
_title = click.option("--title", type=_PATH, metavar="ФАЙЛ", help="Данные титульного листа (reportgen new title).")

_course = click.option("--course", type=_PATH, metavar="ФАЙЛ", help="Правила и насосы кафедры (reportgen new course).")
_brief = click.option("--brief", is_flag=True, help="Краткое решение: «Дано», «Решение», «Ответ».")


def _checked_engine(_context: click.Context, _option: click.Parameter, text: str | None) -> str | None:
    from reportgen.render.pdf.engines import engine_name

    return engine_name(text)


_engine = click.option(
    "--engine",
    callback=_checked_engine,
    metavar="ИМЯ",
    help="Чем печатать PDF: weasyprint или typst. По умолчанию weasyprint, а если он не работает, typst.",
)

_TOLERANCES = {
    "graph": "Q и H, снятых с графика",
    "power": "КПД и мощности",
    "speed": "n_x",
    "arithmetic": "H_П и таблиц",
}


def _tolerances(command: Callable[..., int]) -> Callable[..., int]:
    for name, what in reversed(_TOLERANCES.items()):
        text = f"Допуск для {what}. По умолчанию {100 * getattr(Tolerances(), name):g} %."
        command = click.option(f"--tolerance-{name}", name, type=Number(0.01, 50, whole=False), help=text)(command)
    return command


def _take_tolerances(options: dict[str, Any]) -> Tolerances:
    return Tolerances(**{name: percent / 100 for name in _TOLERANCES if (percent := options.pop(name))})


@click.group(cls=Group, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(__version__, message="reportgen %(version)s", help="Показать номер версии.")
def reportgen() -> None:
    """Расчёт насосной установки: готовый отчёт со всеми формулами и графиками.

    \b
    Форма:          reportgen serve
    Пробный отчёт:  reportgen report 12
    Свой вариант:   reportgen new coursework --out мой.yaml
                    reportgen report мой.yaml

    Встроенные варианты 1–30 – учебные примеры, а не варианты из методических указаний.
    """


@reportgen.command(short_help="Записать отчёт по одному варианту.")
@click.argument("source", metavar="ВАРИАНТ")
@_table
@_formats
@_engine
@_folder
@_title
@_course
@_brief
@_extended
@_extrapolate
def report(**options: Any) -> int:
    """Записать отчёт. ВАРИАНТ – номер (встроенный или из таблицы --table) либо файл с данными."""
    from reportgen.cli import reports

    return reports.report(**options)


@reportgen.command(short_help="Записать отчёты по многим вариантам и ключ с ответами.")
@click.argument("sources", metavar="[ВАРИАНТ]...", nargs=-1)
@_table
@_formats
@_engine
@_folder
@_title
@_course
@_brief
@_extended
@_extrapolate
@click.option("--jobs", type=Number(1, 256), help="Число процессов. По умолчанию по числу ядер.")
def batch(**options: Any) -> int:
    """Записать отчёты и ключ: key.xlsx, key.csv, key.pdf.

    Если ВАРИАНТ не указан, берутся все: из таблицы --table или встроенные.
    """
    from reportgen.cli import reports

    return reports.batch(**options)


@reportgen.command(short_help="Показать только ответы.")
@click.argument("sources", metavar="[ВАРИАНТ]...", nargs=-1)
@_table
@_course
@_json
@_extended
@_extrapolate
def solve(**options: Any) -> int:
    """Показать ответы без отчёта. Если ВАРИАНТ не указан, решаются все: из таблицы --table или встроенные."""
    from reportgen.cli import reports

    return reports.solve(**options)


class _NewCommand(Command):
    def format_epilog(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        from reportgen.teaching.blanks import blank_titles

        with formatter.section("ВИД"):
            formatter.write_dl(list(blank_titles().items()))


@reportgen.command(cls=_NewCommand, short_help="Создать заготовку для заполнения.")
@click.argument("kind", metavar="ВИД")
@click.option("--out", type=_PATH, metavar="ФАЙЛ", help="Имя файла. По умолчанию ВИД.yaml или table.xlsx.")
def new(kind: str, out: Path | None) -> int:
    """Создать файл с пояснениями, который остаётся заполнить. Существующий файл не затирается."""
    from reportgen.teaching.blanks import write_blank

    console.say(write_blank(kind, out))
    return 0


@reportgen.command(short_help="Проверить ответы студента или всей группы.")
@click.argument("answers", metavar="ОТВЕТЫ", type=_PATH, nargs=-1, required=True)
@click.option("--variant", metavar="ВАРИАНТ", help="Номер или файл варианта, если он не указан в ответах.")
@_table
@_course
@_json
@click.option("--out", type=_PATH, metavar="ПАПКА", help="Записать в эту папку PDF с разбором.")
@_engine
@_extrapolate
@_tolerances
def check(**options: Any) -> int:
    """Найти ошибки в расчёте и поставить балл. ОТВЕТЫ – заполненный файл из «reportgen new answers».

    Несколько файлов, папка с ними или таблица со строкой на каждого студента дают ещё и ведомость gradebook.xlsx.
    """
    from reportgen.cli import checking

    return checking.check(tolerances=_take_tolerances(options), **options)


@reportgen.command(short_help="Составить новую таблицу вариантов.")
@click.option("--count", type=Number(1, 10_000), default=30, help="Сколько вариантов. По умолчанию 30.")
@click.option("--seed", type=Number(0, 10**12), default=1, help="Любое число: то же число даст ту же таблицу.")
@click.option("--out", type=_PATH, required=True, metavar="ФАЙЛ", help="Имя таблицы: .xlsx, .csv или .yaml.")
@_course
@_engine
def generate(**options: Any) -> int:
    """Составить таблицу вариантов и рядом с ней PDF с заданием для печати, без ответов."""
    from reportgen.cli import classroom

    return classroom.generate(**options)


@reportgen.command(short_help="Записать вопросы для Moodle.")
@_table
@_course
@click.option("--out", type=_PATH, required=True, metavar="ФАЙЛ", help="Имя файла .xml.")
@_extrapolate
@_tolerances
def moodle(**options: Any) -> int:
    """Записать банк вопросов в формате Moodle XML, по вопросу на вариант."""
    from reportgen.cli import classroom

    return classroom.moodle(tolerances=_take_tolerances(options), **options)


@reportgen.command(short_help="Открыть форму в браузере.")
@click.option(
    "--host", metavar="АДРЕС", help="По умолчанию 127.0.0.1: только для этого компьютера. 0.0.0.0 – для всех."
)
@click.option("--port", type=Number(0, 65_535), help="По умолчанию 8000 или следующий свободный; 0 – любой свободный.")
@click.option(
    "--allow-host", "allowed", multiple=True, metavar="ИМЯ", help="Ещё одно имя, по которому открывают форму."
)
@_table
@_title
@_course
@_engine
@click.option("--check-only", is_flag=True, help="Только проверка расчётов: без отчётов и верных ответов.")
@click.option("--no-browser", is_flag=True, help="Не открывать браузер.")
def serve(**options: Any) -> int:
    """Запустить форму: отчёты, проверка расчётов и страница преподавателя в браузере."""
    from reportgen.cli import serving

    return serving.serve(**options)


def _run_command(arguments: Sequence[str] | None) -> int:
    try:
        code: int = reportgen.main(arguments, "reportgen", standalone_mode=False)
        return code
    except click.exceptions.NoArgsIsHelpError as error:
        console.tell(error.format_message())
        return 2
    except click.UsageError as error:
        console.tell(explain(error))
        return 2
    except ReportError as error:
        console.tell(error)
        return error.exit_code
    except (click.Abort, KeyboardInterrupt):
        console.tell("Прервано.")
        return 130
    except SystemExit as leaving:  # Click's answer to EPIPE, which it takes for a failure
        if not leaving.code:
            raise
        raise BrokenPipeError(errno.EPIPE, "closed pipe") from None


def run(arguments: Sequence[str] | None = None) -> int:
    """Run a command line and return its exit code."""
    try:
        code = _run_command(arguments)
        sys.stdout.flush()
        return code
    except OSError as error:
        if not console.is_closed_pipe(error):
            raise
        console.fall_silent()
        return 0


def main() -> None:
    gc.set_threshold(2_000_000)  # a layout or a large table is millions of objects that all stay alive
    console.prepare()
    logging.disable()  # the libraries' English log lines are of no use to a reader of reports
    code = run()
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the work is over, so a second Ctrl-C could only print a traceback
    exec("")  # clears CPython's note of a Ctrl-C inside any earlier `exec`, which would replace the exit code
    gc.freeze()  # or the interpreter walks them all once more on its way out
    sys.exit(code)
