"""The errors that a user can act on. Commands print these without a traceback."""

import difflib
import re
from collections.abc import Iterable


class PercotraceError(Exception):
    """A failure whose message says where, what, and how to mend it."""


class InputError(PercotraceError, ValueError):
    """A config, an argument or a file is wrong."""


class ConvergenceError(PercotraceError, ArithmeticError):
    """A solver stopped before it reached its tolerance."""


# One letter from a name of ours, but a word of the field with another meaning.
_FALSE_FRIENDS = {"seeds"}
_SHORT_LIST = 8


def suggest(word: str, choices: Iterable[str]) -> str:
    """A sentence that offers the one choice that a word misspells, or else all the choices.

    Likeness alone is not enough: median is like mean, and taking that hint changes the answer.
    """
    choices = list(dict.fromkeys(choices))
    for is_meant in (_same_words, _one_slip):
        meant = [each for each in choices if is_meant(word, each)]
        if len(meant) == 1 and word not in _FALSE_FRIENDS:
            return f"Did you mean {meant[0]}?"
    if len(choices) > _SHORT_LIST:
        near = difflib.get_close_matches(word, choices)
        choices = list(dict.fromkeys([*near, *choices]))
    return f"Choose from {', '.join(choices)}."


def _same_words(word: str, choice: str) -> bool:
    """Whether only case, separators, endings or doubled letters differ, or covid lacks its 19."""
    word, choice = (
        re.sub(r"(?<=[a-z]{3})(?:ing|e)(?![a-z])|([a-z])(?=\1)|[\W_]", "", each.casefold())
        for each in (word, choice)
    )
    return bool(word) and (
        word == choice or (len(word) > 3 and word == choice.rstrip("0123456789"))
    )


def _one_slip(word: str, choice: str) -> bool:
    """Whether one letter is added, dropped, changed or swapped with the next."""
    word, choice = word.casefold(), choice.casefold()
    # A first letter, a number, a lone letter or _se tells names apart: asymptomatic, week2, p_t.
    marks = [re.findall(r"^.|_se$|\d+|(?<![a-z])[a-z](?![a-z])", each) for each in (word, choice)]
    if marks[0] != marks[1] or max(len(word), len(choice)) < 3:
        return False
    while word[:1] == choice[:1] != "":
        word, choice = word[1:], choice[1:]
    swapped = word[1::-1] + word[2:]
    return choice in (word[1:], swapped) or choice[1:] in (word, word[1:])
