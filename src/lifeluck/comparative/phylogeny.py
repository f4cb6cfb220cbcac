"""Read a phylogeny, and find species on it."""

import os
import re
import sys
from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

import dendropy

from lifeluck.base.errors import InputError


class Node(NamedTuple):
    """A tip with its `name`, or a fork with its number of `children`; and the branch to it."""

    name: str
    children: int
    length: float
    depth: float


def read_tree(path: str | os.PathLike[str]) -> list[Node]:
    """Read a rooted Newick or Nexus tree with branch lengths. Nodes come after their children.

    Parameters
    ----------
    path : str or path

    Returns
    -------
    list of Node

    Raises
    ------
    InputError
        If the file is not one such tree.
    """
    tree = _parsed(Path(path))
    for node in tree.preorder_node_iter():
        length = node.edge_length if node.parent_node else 0.0
        if length is None or not 0 <= length < float("inf"):
            tip = _label(next(node.leaf_iter()))
            fault = "has no length" if length is None else f"has a length of {length:g}"
            raise InputError(f"{path}: a branch on the way to {tip or 'a tip'} {fault}")
        node.edge_length = length
        node.depth = length + (node.parent_node.depth if node.parent_node else 0)
    nodes = [
        Node(_label(node), node.num_child_nodes(), node.edge_length, node.depth)
        for node in tree.postorder_node_iter()
    ]
    if not any(node.depth for node in nodes):
        raise InputError(f"{path}: the tree has no branches, or none longer than 0")
    names = [node.name for node in nodes if node.name and not node.children]
    counts = Counter(_words(name) for name in names)
    repeated = [name for name in names if counts[_words(name)] > 1]
    if repeated:
        raise InputError(f"{path}: more than one tip is named {repeated[0]}")
    return nodes


def _label(node: dendropy.Node) -> str:
    if node.taxon is not None:
        return node.taxon.label
    return node.label or ""


def _parsed(path: Path) -> dendropy.Tree:
    limit = sys.getrecursionlimit()
    form = "Newick"
    try:
        text = path.read_text("utf-8-sig")
        sys.setrecursionlimit(limit + 2 * text.count("("))  # dendropy recurses at each fork
        if text.lstrip().upper().startswith("#NEXUS"):
            form = "Nexus"
            trees = dendropy.TreeList.get(data=text, schema="nexus")  # which translates tips
        else:
            trees = dendropy.TreeList.get(data=text, schema="newick", suppress_leaf_node_taxa=True)
    except (OSError, UnicodeError) as error:
        raise InputError(f"{path}: the tree cannot be read as UTF-8 text: {error}") from None
    except dendropy.utility.error.DataParseError as error:
        place = f" (line {error.line_num}, column {error.col_num})" if error.line_num else ""
        fault = error.message
        if not text.rstrip().endswith(";"):  # dendropy's message would advise programmers
            fault = "it ends before its last bracket or semicolon"
        raise InputError(f"{path}: not a {form} tree{place}: {fault:.200}") from None
    finally:
        sys.setrecursionlimit(limit)
    if len(trees) != 1:
        raise InputError(f"{path}: it holds {len(trees)} {form} trees, not one")
    return trees[0]


def tips_of(species: Iterable[str], tree: list[Node]) -> dict[str, int | None]:
    """Find the position of each species' tip, which has the first two words of its name.

    A tip may end in an id of the Open Tree of Life, as Poa_annua_ott123 does.
    """
    tips = {_words(node.name): k for k, node in enumerate(tree) if node.name and not node.children}
    return {name: tips.get(_words(name)[:2]) for name in species}


def _words(name: str) -> tuple[str, ...]:
    name = name.replace("_", " ")
    # The Open Tree of Life adds a remark to some names, as in "(species in kingdom Plantae)".
    name = re.sub(r"([ (-]+species in .*)? ott\d+$", "", name)
    return tuple(name.split())
