from itertools import permutations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from kbmt.base.source import Source
from kbmt.unl.graph import Graph, Node, Relation
from kbmt.unl.reader import read_document
from kbmt.unl.shape import meaning_key

CARS = "agt(hit, car:01) obj(hit, car:02) "


def key(unl):
    [passage] = read_document(Source("", unl))
    return meaning_key(passage.graph)


@pytest.mark.parametrize(
    "one, other, alike",
    [
        (CARS + "mod(car:01, red)", "mod(car:07, red) obj(hit, car:01) agt(hit, car:07)", True),
        (CARS + "mod(car:01, red)", CARS + "mod(car:02, red)", False),
        (CARS + "mod(car:01, red) mod(car:02, blue)", CARS + "mod(car:02, red) mod(car:01, blue)", False),
        ("obj(say, :01) agt:01(go, he)", "obj(say, :02) agt:02(go, he)", True),
        ("rsn(:01, :02) agt:01(go, he) agt:02(stay, she)", "rsn(:01, :02) agt:02(go, he) agt:01(stay, she)", False),
    ],
)
def test_graphs_share_a_key_if_they_say_the_same(one, other, alike):
    assert (key(one) == key(other)) == alike


trees = st.tuples(*(st.tuples(st.sampled_from("ab"), st.integers(0, max(n - 1, 0))) for n in range(5)))


def graph(tree, order=range(5)):
    arcs = [Relation("mod", order[head], order[n]) for n, (_, head) in enumerate(tree) if n]
    return Graph(
        nodes=sorted((Node(order[n], uw) for n, (uw, _) in enumerate(tree)), key=lambda node: node.id), relations=arcs
    )


def written(graph):
    return [node.uw for node in graph.nodes], {(arc.source, arc.target) for arc in graph.relations}


@given(trees, trees, st.permutations(range(5)))
def test_two_trees_share_a_key_exactly_if_one_can_be_numbered_as_the_other(one, other, order):
    assert meaning_key(graph(one)) == meaning_key(graph(one, order))
    alike = any(written(graph(one, numbers)) == written(graph(other)) for numbers in permutations(range(5)))
    assert (meaning_key(graph(one)) == meaning_key(graph(other))) == alike
