"""Click's help and usage errors, in Russian."""

from typing import Any

import click

_HEADINGS = {"Options": "Параметры", "Commands": "Команды", "Positional arguments": "Аргументы"}


class _Formatter(click.HelpFormatter):
    def write_usage(self, prog: str, args: str = "", prefix: str | None = None) -> None:
        args = args.replace("[OPTIONS]", "[ПАРАМЕТРЫ]").replace("COMMAND [ARGS]...", "КОМАНДА ...")
        super().write_usage(prog, args, "Вызов: ")

    def write_heading(self, heading: str) -> None:
        super().write_heading(_HEADINGS.get(heading, heading))


class _Context(click.Context):
    formatter_class = _Formatter


class Command(click.Command):
    context_class = _Context

    def get_help_option(self, ctx: click.Context) -> click.Option | None:
        option = super().get_help_option(ctx)
        if option:
            option.help = "Показать эту справку."
        return option


class Group(Command, click.Group):
    command_class = Command

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)


class Number(click.ParamType):  # type: ignore[type-arg]
    """A number within bounds, with a decimal comma or point."""

    name = "ЧИСЛО"

    def __init__(self, low: float, high: float, whole: bool = True) -> None:
        self.low, self.high, self.whole = low, high, whole

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> float:
        try:
            number = int(value) if self.whole else float(str(value).replace(",", ".").rstrip("% "))
            if self.low <= number <= self.high:
                return number
        except ValueError:
            pass
        bounds = f"от {self.low} до {self.high}".replace(".", ",")
        raise click.BadParameter(f"нужно {'целое ' * self.whole}число {bounds}, а указано «{value}».", ctx, param)


def explain(error: click.UsageError) -> str:
    """Return a Russian message for one of Click's usage errors."""
    close = getattr(error, "possibilities", None)
    guess = f" Возможно, имелось в виду «{close[0]}»." if close else ""
    if isinstance(error, click.BadParameter) and error.param:
        name = error.param.opts[0] if isinstance(error.param, click.Option) else error.param.human_readable_name
        text = f"Не указано: {name}." if isinstance(error, click.MissingParameter) else f"{name}: {error.message}"
    elif isinstance(error, click.NoSuchOption):
        text = f"Параметра {error.option_name} нет.{guess}"
    elif isinstance(error, click.BadOptionUsage):
        text = f"У параметра {error.option_name} пропущено или лишнее значение."
    elif error.ctx and isinstance(error.ctx.command, click.Group):
        text = f"Укажите одну из команд: {', '.join(error.ctx.command.commands)}.{guess}"
    else:
        text = "В команде лишние слова. Имя файла с пробелами заключите в кавычки."
    return f"{text} Справка: «{error.ctx.command_path if error.ctx else 'reportgen'} --help»."
