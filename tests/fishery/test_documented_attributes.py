"""The notebooks use only those attributes of a result that its docstring promises."""

import ast
import inspect
import re
from collections.abc import Mapping
from functools import cached_property
from types import NoneType, UnionType
from typing import Self, Union, get_args, get_origin, get_type_hints

import nbformat
import pytest
from jinja2 import Environment, nodes

from fishmemo import fishery
from fishmemo.markup import pieces
from fishmemo.memo.conditions import as_jinja
from support import ROOT

QUESTIONS = {
    "assessment_summary": fishery.stock_status,
    "bag_increase": fishery.bag_increase,
    "bag_size_limits": fishery.bag_size_limits,
    "catch_limits": fishery.catch_limits,
    "harvest_reduction": fishery.harvest_reduction,
    "post_quota_discards": fishery.post_quota_discards,
    "projections": fishery.project,
    "season_length": fishery.season_length,
    "trip_limits": fishery.trip_limits,
}
JINJA = Environment(comment_start_string="{%#", comment_end_string="#%}")


def documented(kind):
    """The names under "Attributes" and "Methods" in a class's own docstring."""
    text = inspect.cleandoc(kind.__doc__ or "")
    sections = re.findall(r"(?ms)^(?:Attributes|Methods)\n-+\n(.*?)(?=^\w[\w ]*\n-+$|\Z)", text)
    headings = re.findall(r"(?m)^\w[\w, ]*", "\n".join(sections))
    return {name.strip() for heading in headings for name in heading.split(",")}


def is_ours(kind):
    return inspect.isclass(kind) and kind.__module__.startswith("fishmemo")


def members(annotation):
    """The types that an annotation allows, other than None."""
    is_union = get_origin(annotation) in (Union, UnionType)
    return set(get_args(annotation) if is_union else [annotation]) - {NoneType}


def annotation_of(kind, name):
    """The type of an attribute, or of what a method returns. It is None if none is declared."""
    member = inspect.getattr_static(kind, name, None)
    if isinstance(member, property):
        member = member.fget
    if isinstance(member, cached_property):
        member = member.func
    if not inspect.isfunction(member):
        return get_type_hints(kind).get(name)
    returned = get_type_hints(member).get("return")
    return kind if returned is Self else returned


def items_of(kinds):
    """The types that indexing or looping over these can give, whether as keys or as values."""
    return {item for kind in kinds for inner in get_args(kind) for item in members(inner)}


class Uses:
    """Follows the types that come from `result`, and notes each attribute of ours that is used.

    A variable has every type that any cell gives it, since prose may look ahead to a later cell.
    """

    def __init__(self, question, cells):
        self.variables = {"result": {get_type_hints(question)["return"]}}
        self.used = set()
        code = [ast.parse(cell.source) for cell in cells if cell.cell_type == "code"]
        prose = [cell.source for cell in cells if cell.cell_type == "markdown"]
        # Captions, notes and notices are prose too.
        constants = [x.value for tree in code for x in ast.walk(tree) if type(x) is ast.Constant]
        prose += [text for text in constants if isinstance(text, str) and "{{" in text]
        templates = [self.parsed(text) for text in prose]
        before = None
        while before != self.variables:
            before = dict(self.variables)
            for tree in code:
                self.read_code(tree)
            for template in templates:
                self.read_prose(template)

    @property
    def undocumented(self):
        return {f"{x.__name__}.{name}" for x, name in self.used if name not in documented(x)}

    @staticmethod
    def parsed(text):
        parts = pieces(text, jinja=True)
        unfilled = ("math", "code", "escape")
        return JINJA.parse(as_jinja("".join("x" if k in unfilled else part for k, part in parts)))

    def attribute(self, kinds, name):
        found = set()
        for kind in kinds:
            if is_ours(kind):
                self.used.add((kind, name))
                annotation = annotation_of(kind, name)
                # A promised attribute with no annotation would hide all that is reached by it.
                assert annotation or name not in documented(kind), f"annotate {kind}.{name}"
                found |= members(annotation)
            elif get_origin(kind) in (dict, Mapping):
                found |= {kind, *items_of([kind])}
        return found

    def give(self, name, kinds):
        self.variables[name] = self.variables.get(name, set()) | kinds

    def read_code(self, tree):
        for node in ast.walk(tree):
            match node:
                case ast.Assign(targets=targets, value=value):
                    for target in targets:
                        self.assign(target, value)
                case (
                    ast.AnnAssign(target=target, value=value)
                    | ast.NamedExpr(target=target, value=value)
                ):
                    self.assign(target, value)
                case ast.For(target=target, iter=items) | ast.comprehension(target, items):
                    self.bind(target, items_of(self.of_code(items)))
                case ast.Attribute():
                    self.of_code(node)

    def assign(self, target, value):
        if not isinstance(target, ast.Tuple):
            self.bind(target, self.of_code(value))
        elif isinstance(value, ast.Tuple):
            for one_target, one_value in zip(target.elts, value.elts, strict=True):
                self.assign(one_target, one_value)
        else:
            self.bind(target, items_of(self.of_code(value)))

    def bind(self, target, kinds):
        for node in ast.walk(target):
            if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
                self.give(node.id, kinds)

    def of_code(self, node):
        match node:
            case ast.Name(id=name):
                return self.variables.get(name, set())
            case ast.Attribute(value=value, attr=name):
                return self.attribute(self.of_code(value), name)
            case ast.Call(func=ast.Name(id="next"), args=[items, *_]) | ast.Subscript(value=items):
                return items_of(self.of_code(items))
            case ast.Call(func=ast.Name(id="iter" | "list" | "sorted"), args=[items]):
                return self.of_code(items)
            case ast.Call(func=function):
                return self.of_code(function)
            case ast.IfExp(body=first, orelse=second):
                return self.of_code(first) | self.of_code(second)
            case ast.BoolOp(values=values):
                return set().union(*map(self.of_code, values))
            case ast.List(elts=values) | ast.Tuple(elts=values):
                return {list[x] for value in values for x in self.of_code(value) if is_ours(x)}
            case ast.GeneratorExp(elt=value) | ast.ListComp(elt=value):
                return {list[x] for x in self.of_code(value) if is_ours(x)}
        return set()

    def read_prose(self, template):
        for loop in template.find_all(nodes.For):
            for name in [loop.target, *loop.target.find_all(nodes.Name)]:
                if isinstance(name, nodes.Name):
                    self.give(name.name, items_of(self.of_prose(loop.iter)))
        for node in template.find_all((nodes.Getattr, nodes.Getitem)):
            self.of_prose(node)

    def of_prose(self, node):
        match node:
            case nodes.Name(name=name):
                return self.variables.get(name, set())
            case (
                nodes.Getattr(node=value, attr=name)
                | nodes.Getitem(node=value, arg=nodes.Const(value=str(name)))
            ):
                return self.attribute(self.of_prose(value), name)
            case nodes.Getitem(node=items):
                return items_of(self.of_prose(items))
            case nodes.Call(node=function):
                return self.of_prose(function)
        return set()


def cells_of(notebook):
    return nbformat.read(ROOT / f"notebooks/{notebook}.ipynb", 4).cells


@pytest.mark.parametrize("notebook", QUESTIONS)
def test_a_notebook_uses_only_documented_attributes(notebook):
    uses = Uses(QUESTIONS[notebook], cells_of(notebook))
    assert len(uses.used) > 5
    assert sorted(uses.undocumented) == []


@pytest.mark.parametrize(
    ("code", "prose", "expected"),
    [
        ("result.futures", "", {"Projections.futures"}),
        ("a, b = 1, result.thresholds\nc = b if a else None\nc.gone", "", {"Thresholds.gone"}),
        ("for x in [result.rebuilding]:\n    x.interim", "", {"Rebuilding.interim"}),
        ("mine = result.rebuilding", "It is {{ mine.method | brief }}.", {"Rebuilding.method"}),
        ("", "[[if result.futures.seed]] Seeded.", {"Projections.futures", "Futures.seed"}),
        ("memo.table(x, caption='At {{ result.level }}.')", "", {"Projections.level"}),
        ("result.advice.iloc[0].abc", "{{ result.thresholds.mfmt }}", set()),
    ],
)
def test_an_undocumented_attribute_is_found_in_code_and_in_prose(code, prose, expected):
    added = [nbformat.v4.new_code_cell(code), nbformat.v4.new_markdown_cell(prose)]
    assert Uses(fishery.project, cells_of("projections") + added).undocumented == expected
