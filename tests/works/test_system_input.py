"""What an installation's file may hold, and how its faults are told."""

import re

import pytest
from layouts import PIPE, SIMPLE, installation, text_of
from samples import ROOT

from reportgen.errors import InputError

BRANCH = {"pipes": [PIPE], "tank": {"z": 10}}
FORK = {"fork": [BRANCH, dict(BRANCH)]}


def nested(depth):
    return [{"parallel": [nested(depth - 1), [PIPE]]}] if depth else [PIPE | {"fittings": {"вход": {"zeta": 1}}}]


def forked(depth):
    return {"pipes": [PIPE, {"fork": [forked(depth - 1), BRANCH]}]} if depth else BRANCH


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"delivery": [FORK, PIPE], "tank": None}, r"строка \d+: fork .* только последним"),
        ({"suction": [FORK]}, "fork .* только последним"),
        ({"delivery": [FORK]}, "Уберите tank"),
        ({"delivery": [{"parallel": [[PIPE], []]}]}, "ветвь 2 в parallel пуста"),
        ({"delivery": [{"fork": [{"pipes": [], "tank": {"z": 1}}, BRANCH]}], "tank": None}, "ветвь 1 в fork пуста"),
        ({"delivery": [{"fork": [{"pipes": [PIPE]}, BRANCH]}], "tank": None}, "не задано значение tank"),
        ({"delivery": [{"parallel": []}]}, "двух ветвей"),
        ({"delivery": [{"parallel": [[PIPE], [{"l": 0, "d": 50}]]}]}, "ветвь 2 .* не имеет сопротивления"),
        ({"delivery": [PIPE | {"name": "главный"}, PIPE | {"name": "главный"}]}, "«главный» уже занято"),
        ({"delivery": [PIPE, {"name": "обход", "l": 9, "d": 80}]}, "участок «обход»: нет данных о трении"),
        ({"delivery": [{"l": 9, "d": 80}], "tank": {"z": 0}}, "участок «1»: нет данных о трении"),
        ({"delivery": [PIPE, {"l": 9, "delta": 0.1}]}, "участок «2»: не задано значение d "),
        ({"delivery": [PIPE | {"fittings": {"улитка": 1}}]}, "участок «1»: .*«улитка». Известны: вход, выход, поворот"),
        ({"delivery": [{"name": "фильтр", "h": 2}]}, "участок «фильтр»: не задано значение at"),
        ({"delivery": [PIPE] * 31}, "участок «31»: участков больше 30"),
        ({"delivery": nested(5)}, "глубже 4 уровней|вложенность"),
        ({"Q": 5}, "задан ещё и насос pump"),
        ({"pump": None, "m": 20}, "ни насос, ни расход"),
        ({"pump": {"parallel": [2, 2, {"series": [1, 1, 1]}]}}, "насосов больше 4"),
        ({"pump": {"series": [2, 9]}}, "от 1 до 7"),
        ({"pump": [2, 3]}, "как соединены"),
        ({"pump": {"piston": {"D": 90, "S": 90, "n": 60, "eta_v": 0.8, "eta": 0.9}}}, "больше eta_v"),
        ({"tank": {"z": 5, "P": 50}}, "не указана единица"),
        ({"liquid": {"nu": "75 сСт"}}, "не задано значение rho"),
        ({"liquid": {"name": "бензин", "rho": 750}}, "без вязкости"),
        ({"zone_limits": [500, 10]}, "меньшее и большее"),
    ],
)
def test_a_fault_names_its_element(changes, words):
    with pytest.raises(InputError) as refusal:
        installation(SIMPLE | changes)
    assert re.search(words, str(refusal.value))
    assert str(refusal.value).startswith("test.yaml")
    assert "\n" not in str(refusal.value)


def test_the_limits_themselves_are_allowed():
    assert len(installation(delivery=[PIPE | {"l": 10}] * 30).to_json()["pipes"]) == 30
    assert len(installation(delivery=nested(4), tank={"z": 25}).to_json()["pipes"]) == 5
    assert len(installation(delivery=forked(4)["pipes"], tank=None).to_json()["pipes"]) == 9


def test_pipes_with_no_name_are_numbered_past_the_names_that_are_taken():
    result = installation(suction=[PIPE | {"l": 5}], delivery=[PIPE | {"name": "вс"}, PIPE, PIPE | {"name": 3}])
    assert list(result.to_json()["pipes"]) == ["1", "вс", "4", "3"]


@pytest.mark.parametrize(
    ("liquid", "is_water"),
    [
        ({"t": 60}, True),
        ({"rho": 1000}, True),
        ({"t": 60, "rho": 880, "nu": 3e-5}, False),
        ({"rho": 998, "nu": 1e-6}, True),
        ({"rho": 1000, "nu": 1.31e-6}, True),
        ({"name": "вода", "rho": 983, "nu": 0.47e-6}, False),
        ({"name": "горячая вода"}, False),
        ({"name": "горячая вода", "t": 70}, True),
        ({"rho": 960}, False),
        ({"rho": 1000, "nu": 0.47e-6}, False),
        ({"name": "раствор", "rho": 1000, "nu": 1e-6}, False),
    ],
)
def test_only_water_of_a_known_temperature_gets_a_vapour_pressure(liquid, is_water):
    assert (installation(liquid=liquid, z_pump=1).answers["H_suction"] is not None) == is_water


def test_the_blank_asks_for_what_it_lacks_and_works_when_filled(cli, tmp_path):
    assert cli("new", "system").code == 0
    unfilled = cli("solve", "system.yaml")
    assert unfilled.code == 2 and "tank" in unfilled.err
    text = (tmp_path / "system.yaml").read_text(encoding="utf-8-sig")
    text = text.replace("{z: , P: }", "{z: 5, P: }").replace("\npump: ", "\npump: 2")
    text = re.sub(r"^# (  - \{name: фильтр|  - parallel|      - \[|z_pump|m:|friction|zone_)", r"\1", text, flags=re.M)
    (tmp_path / "system.yaml").write_text(text, encoding="utf-8")
    assert list(cli("solve", "system.yaml", "--json").json[0]["pipes"]) == ["фильтр", "1", "2"]


def test_the_option_continues_every_pumps_curves(cli, tmp_path):
    (tmp_path / "low.yaml").write_text(
        text_of(SIMPLE | {"pump": {"series": [2, 2]}, "tank": {"z": 20}}), encoding="utf-8"
    )
    assert "--extrapolate" in cli("solve", "low.yaml").err
    (data,) = cli("solve", "low.yaml", "--extrapolate", "--json").json
    assert data["answers"]["Q_A"] > 10 and data["warnings"][0]["code"] == "extrapolated"


def test_a_batch_writes_the_key(cli, tmp_path):
    files = [ROOT / f"examples/system-{name}.yaml" for name in ("oil", "fork")]
    assert cli("batch", *files, "--format", "html", "--engine", "typst", "--jobs", "1").code == 0
    key = (tmp_path / "output/key.csv").read_text(encoding="utf-8-sig")
    assert "system-oil" in key and "system-fork" in key and "H_A" in key
