"""What the rules did, as the events of a trace."""

from __future__ import annotations

from collections.abc import Iterator

from kbmt.engine.tracing.events import Change, Event
from kbmt.engine.tracing.tracer import Tracer
from kbmt.notations.ian.engine.board import Token, View, draw
from kbmt.notations.ian.engine.content import Content
from kbmt.notations.ian.engine.matching import Match
from kbmt.notations.ian.engine.rules import Rule

T_RULES, D_RULES = "t-rules", "d-rules"  # the phases


def words_of(match: Match) -> str:
    return " ".join(token.name for token in match.tokens)


def describe_entry(content: Content) -> str:
    return f"({content})" + (f" {content.entry.path}:{content.entry.line}" if content.entry else "")


def written_features(content: Content) -> list[str]:
    return [f"{name}={value}" if value else name for name, value in content.features]


def _changes(before: View, after: View) -> Iterator[Change]:
    for token, (old, *_) in before.state.items():
        name = old.text.strip() or old.uw or token.name
        if token not in after.state:
            if not token.marker:
                yield Change(token.id, name, "removed")
        elif (new := token.content) != old:
            if new.text != old.text:
                yield Change(token.id, name, "becomes", f'"{new.text}"')
            if new.uw != old.uw:
                yield Change(token.id, name, "sense", new.uw)
            yield from (
                Change(token.id, name, "gains", f) for f in written_features(new) if f not in written_features(old)
            )
            yield from (
                Change(token.id, name, "loses", f) for f in written_features(old) if f not in written_features(new)
            )
    for token in (token for token in after.state if token not in before.state and not token.marker):
        yield Change(token.id, token.name, "added", f"({token.content})")
    known = {arc for state in before.state.values() for arc in state[1]}
    for arc in (arc for scope in after.lists for arc in scope.arcs if arc not in known):
        head, *others = arc.arguments
        yield from (Change(t.id, t.name, "case", f"{arc.label} of {head.name}", head.id) for t in others or [head])
    listed = {token for tokens in before.lists.values() for token in tokens}
    for token in (token for tokens in after.lists.values() for token in tokens[1:-1]):
        if token in before.state and token not in listed:
            yield Change(token.id, token.name, "moved", f"before {'the end' if token.next.marker else token.next.name}")


def rule_event(
    tracer: Tracer,
    rule: Rule,
    match: Match | None = None,
    before: View | None = None,
    after: View | None = None,
    blocker: Rule | None = None,
) -> Event:
    """A rule that was tried in vain; or one that fired at a match; or one that a D-rule kept from firing."""
    phase = T_RULES if rule.probability is None else D_RULES
    event = Event("tried", tracer.stage, phase, rule.written, rule.position.path, rule.position.line, word="every node")
    if match:
        event.kind, event.node, event.word = "tried" if blocker else "fired", match.tokens[0].id, words_of(match)
        event.matched = [token.id for token in match.tokens]
        event.state = (
            [f"forbidden by {blocker}"] if blocker else draw(after) if after and tracer.level == "full" else []
        )
    if before and after:
        event.changes = list(_changes(before, after))
    return event


def look_up_event(tracer: Tracer, token: Token, options: list[Content]) -> Event:
    """The entry that was chosen comes first."""
    ordered = [token.content, *(option for option in options if option is not token.content)]
    return Event("look-up", tracer.stage, node=token.id, word=token.name, state=list(map(describe_entry, ordered)))
