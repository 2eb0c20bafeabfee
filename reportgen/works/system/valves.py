"""Telling from a name that a user typed whether it is a valve, and of which kind."""

import re

from reportgen.inputs.values.names import fold

ONE_WAY = ("check", "foot")
# A name is of a kind if it holds all the stems of one of the kind's phrases, in any order. The first kind wins.
_PHRASES = {
    "foot": "приём клап|всас клап|сетк клап|донн клап|пятов клап|foot",
    "check": "обр кл|возвратн кл|обр затвор|захлопк|хлопушк|check|non return|one way|nrv",
    "stop": "задвиж|вентил|кран|затвор|клап|valve",
}
_ABSENT = re.compile(r"\b(?:без|without|no)\b.*", re.IGNORECASE)


def valve_kind(name: str) -> str:
    """`check`, `foot` (a check valve at the inlet), `stop` (any other valve), or an empty text.

    >>> [valve_kind(name) for name in ("Клапан обр.", "сетка с клапаном", "сетка без клапана", "задвижка")]
    ['check', 'foot', '', 'stop']
    """
    folded = fold(_ABSENT.sub("", name))
    for kind, phrases in _PHRASES.items():
        if any(all(fold(stem) in folded for stem in phrase.split()) for phrase in phrases.split("|")):
            return kind
    return ""
