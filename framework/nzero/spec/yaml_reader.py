"""YAML text to nodes.

Only PyYAML's parser is used. Its constructors would read 010 as 8, `no` as false and 0.1 as a
float, and would let a repeated key pass.
"""

import json
import re
from collections.abc import Iterator
from typing import Any

import yaml

from nzero.errors import BadInput, Location, TooLarge
from nzero.spec.node import Node

MAX_NESTING = 50
MAX_ALIASED_VALUES = 10**6

_Loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_ESCAPE = re.compile(r"\\\\|(\\u[dD][89abAB][0-9a-fA-F]{2}\\u[dD][c-fC-F][0-9a-fA-F]{2})")
_NULLS = ("", "~", "null", "Null", "NULL")


def read_documents(text: str, name: str) -> Iterator[Node | BadInput]:
    """Yield each document, or its error. Each is parsed alone, so one error spoils no other."""
    first_line = 1
    # YAML indents with plain spaces only; editors and web pages add tabs, hard spaces and fences.
    text = re.sub(r"(?m)^```.*", "", text.replace("\u00a0", " "))
    if text.lstrip().startswith(("{", "[")):  # JSON escapes some characters as two halves
        text = _ESCAPE.sub(lambda m: json.loads(f'"{m[0]}"') if m[1] else m[0], text)
    if "\t" in text:
        indent = min(map(len, re.findall(r"(?m)^ +(?=[^\s#])", text)), default=2)
        text = re.sub(r"(?m)^[ \t]*\t", lambda m: m[0].expandtabs(indent), text)
    for part in re.split(r"^(?=---(?:\s|$))", text, flags=re.MULTILINE):
        try:
            yield from _Composer(part, name, first_line).documents()
        except BadInput as error:
            yield error
        first_line += part.count("\n")


class _Composer:
    def __init__(self, text: str, name: str, first_line: int) -> None:
        self.text, self.name, self.first_line = text, name, first_line
        self.events = yaml.parse(text, _Loader)
        self.anchors: dict[str, tuple[Node, int]] = {}
        self.size = self.aliased = 0

    def place(self, mark: Any) -> Location:
        last = self.text.rstrip().count("\n")
        return Location(self.name, self.first_line + min(mark.line, last))

    def documents(self) -> Iterator[Node]:
        if re.fullmatch(r"(?:%.*\n)+", self.text):  # a directive, cut off from its document
            return
        try:
            for event in self.events:
                if isinstance(event, yaml.NodeEvent):
                    node = self.node(event, self.place_of(event), 0)
                    if node.value is not None:
                        yield node
        except yaml.MarkedYAMLError as error:
            cause = " ".join(filter(None, (error.problem, error.context)))
            # An open bracket or quote is noticed far from where it is.
            opened = error.context_mark and re.search("flow|quoted|simple key", error.context or "")
            where = self.place(error.context_mark if opened else error.problem_mark)
            hint = "; put quotes round text that has ': ' or starts with a bracket"
            raise BadInput(f"invalid YAML: {cause}{hint * (not opened)}", where) from None
        except UnicodeError:  # half of a surrogate pair, or a tag's %-escapes
            where = Location(self.name, self.first_line)
            raise BadInput("invalid YAML: this document is not valid Unicode", where) from None
        except yaml.reader.ReaderError as error:
            line = self.first_line + self.text.encode()[: error.position].count(b"\n")
            raise BadInput(f"invalid YAML: {error.reason}", Location(self.name, line)) from None

    def place_of(self, event: Any) -> Location:
        return Location(self.name, self.first_line + event.start_mark.line)

    def node(self, event: Any, where: Location, depth: int) -> Node:
        if depth > MAX_NESTING:
            raise TooLarge(f"the spec is nested more than {MAX_NESTING} deep", where)
        if isinstance(event, yaml.AliasEvent):
            return self.alias(event.anchor, where)
        if event.tag and not re.fullmatch(r"tag:yaml.org,2002:(str|int|float|seq|map)", event.tag):
            raise BadInput(f"the tag {event.tag} is not allowed: a spec is plain data", where)
        before, self.size = self.size, self.size + 1
        if isinstance(event, yaml.ScalarEvent):
            node = Node(
                None if not event.style and event.value in _NULLS else self.scalar(event), where
            )
        elif isinstance(event, yaml.SequenceStartEvent):
            items = [self.node(e, self.place_of(e), depth + 1) for e in self.inside()]
            node = Node(_rejoined(items) if event.flow_style else items, where)
        else:
            node = Node(self.mapping(depth, bool(event.flow_style)), where)
        if event.anchor:
            self.anchors[event.anchor] = node, self.size - before
        return node

    def scalar(self, event: Any) -> str:
        """YAML folds lines into one, which would turn the rows of a b-file into one long list."""
        start, end = event.start_mark, event.end_mark
        if start.line == end.line or event.style == "|" or not _is_numbers(event.value):
            return event.value
        source = self.text[start.index : end.index]
        rows = source.partition("\n")[2] if event.style == ">" else source.strip("'\"")
        is_folded = rows.split() == event.value.split()
        return "\n".join(map(str.strip, rows.split("\n"))) if is_folded else event.value

    def is_commented_out(self, event: Any) -> bool:
        """Whether a comment stands in the place of a value, as a bare picture such as ## does."""
        start, end = event.start_mark.index, event.end_mark.index
        return start == end and self.text[end:].lstrip(" \t").startswith("#")

    def inside(self) -> Iterator[Any]:
        while not isinstance(event := next(self.events), yaml.CollectionEndEvent):
            yield event

    def alias(self, anchor: str | None, where: Location) -> Node:
        if anchor not in self.anchors:
            raise BadInput(f"the alias *{anchor} has no anchor before it", where)
        node, size = self.anchors[anchor]
        self.size, self.aliased = self.size + size, self.aliased + size
        if self.aliased > MAX_ALIASED_VALUES:
            raise TooLarge(f"the aliases repeat more than {MAX_ALIASED_VALUES:,} values", where)
        return node

    def mapping(self, depth: int, is_flow: bool) -> dict[str, Node] | list[Node]:
        pairs: list[tuple[str, Node]] = []
        for event in self.inside():
            where = self.place_of(event)
            key = self.node(event, where, depth + 1).value
            if not isinstance(key, str):
                raise BadInput(
                    "a key must be text; put quotes round text that starts with {", where
                )
            item = self.node(given := next(self.events), where, depth + 1)
            if key == "statistic" and item.value is None and self.is_commented_out(given):
                raise item.error("the statistic is empty; put it in quotes, as # starts a comment")
            if is_flow and item.value is None and pairs and _is_open(last := pairs[-1][1]):
                pairs[-1] = pairs[-1][0], Node(f"{last.value}, {key}", last.where)
            else:
                pairs.append((key, item))
        if is_flow and pairs and all(item.value is None and ":" not in key for key, item in pairs):
            return _rejoined([Node(key, item.where) for key, item in pairs])  # Mathematica's list
        entries: dict[str, Node] = {}
        for key, item in pairs:
            if key in entries:
                first = entries[key].where.line
                raise item.error(f"the key '{key[:60]}' is repeated from line {first}")
            entries[key] = item
        if merged := entries.pop("<<", None):
            for other in merged.items() if merged.is_list else [merged]:
                entries = other.entries() | entries
        return entries


def _is_numbers(text: str) -> bool:
    """Whether text is numbers alone, or holds four in a row, as formulas and sentences do not."""
    return bool(re.search(r"[0-9][\s,;]++-?[0-9]++(?:[\s,;]++-?[0-9]++){2}|^[-0-9/\s,;]++$", text))


def _is_open(node: Node) -> bool:
    """Whether YAML cut a formula such as Sum(k, (k, 1, n)) at a comma, inside {...} or [...]."""
    text = node.value
    return isinstance(text, str) and len(text) < 10**4 and text.count("(") > text.count(")")


def _rejoined(items: list[Node]) -> list[Node]:
    whole: list[Node] = []
    for item in items:
        if whole and _is_open(whole[-1]) and isinstance(item.value, str):
            whole[-1] = Node(f"{whole[-1].value}, {item.value}", whole[-1].where)
        else:
            whole.append(item)
    return whole
