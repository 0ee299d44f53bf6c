"""Constructions of manuals, contracts and news, each with the whole of its graph."""

import re

import pytest

KINDS = {
    "He did not eat or drink.": "agt(:01,he) or(drink.not,eat.not)",
    "Do not bend or cut the cable.": "agt(bend.not,you) or(cut.not,bend.not) agt(cut.not,you) obj(cut.not,cable) obj(bend.not,cable)",
    "If the pump vibrates or makes a noise, stop it.": "con(stop,:01) obj(vibrate,pump) or(make,vibrate) agt(make,pump)"
    " obj(make,noise) agt(stop,you) obj(stop,it)",
    "If the light flashes and the fan stops, replace the fuse.": "con(replace,:01) obj(flash,light) and(stop,flash)"
    " obj(stop,fan) agt(replace,you) obj(replace,fuse)",
    "The soup was hot, thick and salty.": "aoj(hot,soup) and(thick,hot) aoj(thick,soup) and(salty,thick) aoj(salty,soup)",
    "Mary, who founded the firm, leads the team.": "agt(lead,Mary) agt(found,Mary) obj(found,firm) obj(lead,team)",
    "Remove the cover and check the belt for wear.": "agt(remove,you) obj(remove,cover) and(check,remove) agt(check,you)"
    " obj(check,belt) pur(check,wear)",
    "Step 3 takes an hour.": "aoj(take,step) nam(step,3) obj(take,hour)",
}


@pytest.mark.parametrize("text", KINDS)
def test_the_graph_has_these_relations_and_no_others(english, text):
    [analysis] = english.analyze(text)
    names = {
        node.id: re.sub(r'\(.*|"', "", node.uw) + (".not" if "not" in node.attributes else "")
        for node in analysis.graph.nodes
    }
    found = {f"{link.label}({names[link.source]},{names[link.target]})" for link in analysis.graph.relations}
    assert analysis.complete and found == set(KINDS[text].split())


def test_a_verb_spans_the_particle_next_to_it(english):
    [analysis] = english.analyze("Ann turned off the lamp.")
    assert {node.uw.partition("(")[0]: node.span for node in analysis.graph.nodes}["turn off"] == (4, 14)
