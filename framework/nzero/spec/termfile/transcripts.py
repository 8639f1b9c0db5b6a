"""What was copied from an interactive system: its prompts, the input and the output."""

import re

from nzero.spec.termfile.lines import Line, has_letter

# Mathematica, IPython and Maxima mark their output, so an input runs until that mark.
_NUMBERED_INPUT = re.compile(r"In ?\[[0-9]+\] ?:=?|\(%i[0-9]+\)")
# Python, Sage, Julia, GAP, PARI and Maple. A bare > before numbers only continues a line.
_INPUT = re.compile(r">>>|sage:|(?:\([0-9:]+\) )?(?:julia|gap|gp) ?>|\?$|[?>](?= .*[A-Za-z])")
_MORE_INPUT = re.compile(r"\.\.\.(?:\.?:|\s|$)")
_OUTPUT = re.compile(r"Out ?\[[0-9]+\](?://\w+)? ?[=:]|\(%o[0-9]+\)|%[0-9]+ ?=")
_REMARK = re.compile(r"time = [0-9, a-z]+\.|[0-9]+-element Vector\{.*\}:")


def output(lines: list[Line]) -> list[Line]:
    """The lines of the one output that is a list. Without any output, those of the input."""
    before, inputs, outputs = _blocks(lines)
    if outputs and (stray := [line for line in before if _holds_terms(line)]):
        raise stray[0].error("this stands above the output; print the terms as one plain list")
    if any(map(_holds_terms, before)):  # so a ? among them is a lost term, and no prompt
        return [line for line in lines if line.text != ">>>"]
    blocks = [block for block in outputs if _could_be_list(block)] or outputs or inputs or [before]
    if len(blocks) > 1:
        raise blocks[1][0].error("a second list starts here; give one list")
    return blocks[0]


def _blocks(lines: list[Line]) -> tuple[list[Line], list[list[Line]], list[list[Line]]]:
    """The lines before the first prompt, those of each input, and those of each output."""
    inputs: list[list[Line]] = []
    outputs: list[list[Line]] = []
    current: list[Line] = []
    before, is_numbered = current, False
    for line in lines:
        numbered = _NUMBERED_INPUT.match(line.text)
        if prompt := numbered or _INPUT.match(line.text):
            inputs.append(current := [])
            is_numbered = bool(numbered)
        elif prompt := _OUTPUT.match(line.text):
            outputs.append(current := [])
        elif _REMARK.fullmatch(line.text):
            continue
        elif inputs and current is inputs[-1] and not _continues(current, line, is_numbered):
            outputs.append(current := [])
        rest = line.text[prompt.end() :] if prompt else re.sub(r"^>(?:\s|$)", "", line.text)
        if rest.strip():
            current.append(line.holding(rest))
    return before, list(filter(None, inputs)), list(filter(None, outputs))


def _continues(block: list[Line], line: Line, is_numbered: bool) -> bool:
    """Whether a line is more input. What a loop prints has no mark, but no letters either."""
    is_open = bool(block) and block[-1].text[-1] in ",+-*/=[{(\\"
    return is_open or bool(_MORE_INPUT.match(line.text)) or (is_numbered and has_letter(line.text))


def _holds_terms(line: Line) -> bool:
    """Whether it is more than a greeting."""
    return not has_letter(line.text) or bool(
        re.search(r"[0-9](?:,? ?(?<![0-9])-?[0-9]++){2}(?![:.])", line.text)
    )


def _could_be_list(block: list[Line]) -> bool:
    """Whether it is more than the echo of a single value or of a definition."""
    text = " ".join(line.text for line in block)
    is_definition = re.match(r"\(\w+\) ?->|\w+ := (?:proc|\w+ ->)|\w+\(\w+\) ?:=", text)
    return bool(re.search(r"[0-9][^0-9]++[0-9]", text)) and not is_definition
