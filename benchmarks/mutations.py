"""Lists small faults that could be planted in a module, by cosmic-ray's operators and two more."""

import hashlib
from collections.abc import Iterator
from typing import Any, NamedTuple

import parso
from cosmic_ray.ast import ast_nodes, get_ast
from cosmic_ray.mutating import mutate_code
from cosmic_ray.operators import comparison_operator_replacement
from cosmic_ray.operators.number_replacer import NumberReplacer
from cosmic_ray.operators.operator import Operator

Position = tuple[int, int]  # a line and a column
_FLIPS = ["Eq_NotEq", "NotEq_Eq", "Lt_LtE", "LtE_Lt", "Gt_GtE", "GtE_Gt", "Is_IsNot", "IsNot_Is"]
_STATEMENTS = "expr_stmt", "atom_expr", "keyword", "raise_stmt"


def _replaced(node: Any, code: str) -> Any:
    return parso.parse(node.get_first_leaf().prefix + code)


class _DropStatement(Operator):
    """Puts `pass` for an assignment, a call, a `break`, a `continue` or a `raise` in a function."""

    def mutation_positions(self, node: Any) -> Iterator[tuple[Position, Position]]:
        is_statement = node.type in _STATEMENTS and node.parent.type == "simple_stmt"
        is_statement = is_statement and node != "pass"
        if is_statement and node.search_ancestor("funcdef") and not _defines_a_name(node):
            yield node.start_pos, node.end_pos

    def mutate(self, node: Any, index: int) -> Any:
        return _replaced(node, "pass")

    @classmethod
    def examples(cls) -> tuple[()]:
        return ()


def _defines_a_name(statement: Any) -> bool:
    """Whether it is the first to assign a name. Dropping that would be caught too easily."""
    if statement.type != "expr_stmt":
        return False
    nodes = ast_nodes(statement.search_ancestor("funcdef"))
    earlier = {x.value for x in nodes if x.type == "name" and x.start_pos < statement.start_pos}
    names = statement.get_defined_names()
    return any(x.value not in earlier and x.parent.type != "trailer" for x in names)


class _DropCondition(Operator):
    """Takes one part out of an `and` or an `or`, or makes the condition of an `if` false."""

    def mutation_positions(self, node: Any) -> Iterator[tuple[Position, Position]]:
        if node.type not in ("keyword", "operator") and self._constant(node):
            yield node.start_pos, node.end_pos

    def mutate(self, node: Any, index: int) -> Any:
        return _replaced(node, self._constant(node))

    @staticmethod
    def _constant(node: Any) -> str:
        if node.parent is None:
            return ""
        if node.parent.type == "and_test":
            return "True"
        is_tested = node.get_previous_sibling() in ("if", "elif")
        return "False" if node.parent.type == "or_test" or is_tested else ""

    @classmethod
    def examples(cls) -> tuple[()]:
        return ()


KINDS: dict[str, list[Operator]] = {
    "comparison": [
        getattr(comparison_operator_replacement, f"ReplaceComparisonOperator_{flip}")()
        for flip in _FLIPS
    ],
    "offset": [NumberReplacer()],
    "statement": [_DropStatement()],
    "condition": [_DropCondition()],
}


class Mutation(NamedTuple):
    """One fault in one module."""

    name: str  # It stays the same while the line does, wherever that moves.
    module: str
    line: int
    operator: Operator
    occurrence: int

    def applied_to(self, source: str) -> str:
        """The module's source with the fault in it."""
        return mutate_code(source, self.operator, self.occurrence)


def mutations(module: str, source: str) -> Iterator[tuple[str, Mutation]]:
    """Every fault that could be planted in a module, each with its kind."""
    nodes, lines, keys = list(ast_nodes(get_ast(source))), source.splitlines(), set()
    for kind, operators in KINDS.items():
        for operator in operators:
            starts = (start for node in nodes for start, _ in operator.mutation_positions(node))
            for occurrence, (line, column) in enumerate(starts):
                key = f"{module} {type(operator).__name__} {lines[line - 1]} {column}"
                while key in keys:
                    key += " again"
                keys.add(key)
                name = hashlib.sha256(key.encode()).hexdigest()[:8]
                yield kind, Mutation(name, module, line, operator, occurrence)
