import pytest
from samples import PLAIN, task_from, variant_text

from reportgen import InputError
from reportgen.works.coursework.summary import inputs


def read(line):
    """The plain variant with one line written anew."""
    key, text = line
    return inputs(task_from(variant_text(**{key: None}) + text))


@pytest.mark.parametrize(
    "line",
    [
        *(("l1", f"{name}: 22") for name in ("L1", "L 1", "l₁", "l_1", "Длина участка l1, м")),
        *(("l1", f"l1: {text}") for text in ("022", "22,0", "2 200 см", "2.2e1", "22м", "22 000 mm", "'22'")),
        *(("delta", f"{name}: 0,2") for name in ("Δэкв", "∆ экв.", "Δ_экв (мм)", "DELTA")),
        *(("delta", f"delta: {text}") for text in ("2e-4 м", "2·10⁻⁴ м", "2*10^-4 m", "0,02 см", ".2")),
        ("Hg", "Нг: 8"),
        ("Hg", "Hg:8"),
        ("Hg", "Hg:\t8 м вод. ст."),
        ("pump", "Тип насоса: 2"),
        ("d1", "d1, см: 8"),
        ("d1", "d1: 0,08 м"),
        *(("P1", f"Р1: {text}") for text in ("90 000 Па", "0,09 МПа", "0.9 bar", "90 КПА", "9·10⁴ Па")),
        *(("P1", f"P1: {text}") for text in ("0,888231 атм", "0,917745 ат", "0,917745 кгс/см²", "675,056 мм рт. ст.")),
        ("P1", "P1, м вод. ст.: 9,17745"),
        *(("m", f"m: {text}") for text in ("10", "-10", "−10 %", "–10%", "10\ndirection: уменьшение")),
        ("m", "m, %: 10"),
    ],
    ids=lambda line: line[1],
)
def test_spellings_of_one_value(line):
    assert read(line) == pytest.approx(PLAIN["input"], rel=1e-5)


@pytest.mark.parametrize(
    ("text", "key", "value"),
    [
        ("m: +10", "m", 10),
        ("m: 10\ndirection: up", "m", 10),
        ("m: 10\nnu: 1e-6", "nu", 1e-6),
        ("m: 10\nnu: 1,31·10⁻⁶", "nu", 1.31e-6),
        ("m: 10\nbends2: 0", "bends2", 0),
        ("m: 10\nflows: [1,5, 2,5]", "flows", [1.5, 2.5]),
        ("m: 10\nflows: [1.5,2.5]", "flows", [1.5, 2.5]),
        ("m: 10\nflows: 1,5; 2,5", "flows", [1.5, 2.5]),
        ("m: 10\nflows, м³/ч: [3,6, 36]", "flows", [1, 10]),
        ("m: 10\nflows: [0,001, 0,002 м³/с]", "flows", [1, 2]),
        ("m: 10\nvalve: {Q: [0, 10,5], H: [15,5, 40]}", "valve", {"Q": [0, 10.5], "H": [15.5, 40]}),
    ],
)
def test_signs_lists_and_optional_keys(text, key, value):
    assert read(("m", text))[key] == value


@pytest.mark.parametrize(
    ("key", "text", "words"),
    [
        ("d2", "", "не задано значение d2"),
        ("m", "m: 10\nl1: 30", "строка 13: l1 задано второй раз"),
        ("delta", "delat: 0,2", "строка 12: неизвестное имя «delat». Возможно, имелось в виду «delta»"),
        ("P1", "P1: 0,09", "строка 12: P1 = «0,09» (давление в питающем резервуаре): не указана единица"),
        ("P1", "P1: 101,325 Па", "тысячи"),
        ("d1", "d1: 80 кПа", "не подходит для этой величины. Допустимы: м, см, мм"),
        ("d1", "d1: 3 дюйма", "не известна"),
        ("d1", "d1: 0,08", "0,08 мм, а это неправдоподобно"),
        ("m", "m: 0,15", "неправдоподобно"),
        ("m", "m: -100 %", "100 % и более"),
        ("m", "m: -10\ndirection: up", "противоречит"),
        ("l1", "l1: 0", "больше нуля"),
        ("d1", "d1: -80", "больше нуля"),
        ("l1", "l1: .nan", "не число"),
        ("l1", "l1: 1e999", "не число"),
        ("l1", "l1: 22 30", "не число"),
        ("pump", "pump: 8", "от 1 до 7"),
        ("delta", "delta: 30 мм", "радиуса"),
        ("m", "m: 10\nvalve: {Q: [0,10], H: [15, 40]}", "неясно, разделяет запятая"),
        ("pump", "pump: {Q: [0, 2, 5], H: [30, 28], eta: [0, 50, 60]}", "разное число значений: Q – 3, H – 2"),
        ("pump", "pump: {Q: [0, 2, 2], H: [30, 28, 9], eta: [0, 50, 60]}", "повторяется"),
        ("l1", "l1: [22", "не удаётся разобрать"),
    ],
)
def test_refusals(key, text, words):
    with pytest.raises(InputError) as refusal:
        read((key, text))
    assert str(refusal.value).startswith("test.yaml") and words in str(refusal.value)


def test_all_faults_are_listed_at_once():
    with pytest.raises(InputError) as refusal:
        task_from(variant_text(d1="0,08", P2="135", l3=None, m="много"))
    assert len(str(refusal.value).splitlines()) == 4
