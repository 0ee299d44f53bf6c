"""Reading the clauses and phrases of a graph into its logical form."""

from __future__ import annotations

from dataclasses import replace
from itertools import permutations, product
from math import prod

from kbmt.reasoning.forms import Form, Mention, Unusable
from kbmt.reasoning.logic import EXCLUDED, Logic
from kbmt.reasoning.parts import JOINERS, Link, Part
from kbmt.reasoning.statements import ALWAYS, FUTURE, PAST, PRESENT, SUBJECT, Concept, Role, Statement, Term, Variable

MAX_PARTS = 150  # nodes in a sentence
MAX_CASES = 256  # statements that the lists of one clause multiply out to


class _Reader:
    def __init__(self, logic: Logic, asking: bool, picks: tuple[int, ...]) -> None:
        self.logic, self.table, self.asking, self.picks = logic, logic.table, asking, picks
        self.form = Form(logic.first("being").word)
        self.read: set[Part] = set()  # the clauses
        self.supposing = False

    def members(self, part: Part, denied: bool = False) -> list[Part]:
        members, joiner = part.members()
        if joiner == JOINERS[0] or denied:  # neither of them
            return members
        if not (self.asking or self.supposing):
            raise Unusable("it leaves a choice open")
        self.form.choices.append(len(members))
        return [members[self.picks[len(self.form.choices) - 1] if self.picks else 0]]

    def is_clause(self, part: Part) -> bool:
        return part.concept.category == "verb" or bool(part.scoped and part.below(SUBJECT))

    def mention(self, part: Part, label: str = SUBJECT) -> Mention:
        if part in self.form.mentions:
            return self.form.mentions[part]
        mention = self.form.mentions[part] = Mention(
            part.word, part=part, supposed=self.supposing, label=label, sentence=self.form.mentions
        )
        if part.is_name:
            mention.how = "name"
        elif row := self.table("stand-ins").get(part.word):
            mention.how, mention.sort = row[:2]
            if mention.how != "pronoun":
                mention.excludes = EXCLUDED.get(mention.sort, frozenset())
        elif (
            part.concept.category != "noun"
            or part.number is not None
            or self.is_clause(part)
            or label in self.table("value-relations")
        ):
            mention.how = "value"
            return self.value(mention)
        else:
            self.quantify(mention)
        mention.description = self.describe(part, mention)
        return mention

    def value(self, mention: Mention) -> Mention:
        """A time, a manner or a reported clause. Only the names and pronouns in it refer to anything."""
        parts = [mention.part]
        for part in parts:
            self.read.add(part)
            for near in (link.part for link in (*part.out, *(k for k in part.into if k.label in JOINERS))):
                row = self.table("stand-ins").get(near.word, ("",))
                if near.is_name or row[0] in ("pronoun", "speaker"):
                    self.mention(near, "")
                elif row[0] == "which" and self.asking and near not in self.form.mentions and not mention.part.scoped:
                    if near not in mention.part.below("mod"):
                        raise Unusable("it asks about the inside of a reported clause")
                    mention.how = "which"
                elif near not in parts and near not in self.form.mentions:
                    parts.append(near)
        return mention

    def quantify(self, mention: Mention) -> None:
        part, quantifiers = mention.part, self.table("quantifiers")
        mention.sort, mention.sex = self.logic.sort_of(part.concept), self.logic.sex_of(part.concept)
        mention.sex = next((sex for sex in ("male", "female") if sex in part.attributes), mention.sex)
        mention.count = None if "pl" in part.attributes or part.word != part.concept.word else 1
        definite = "def" in part.attributes or (part.below("pos") and "indef" not in part.attributes)
        mention.how = "definite" if definite else "every" if "generic" in part.attributes else "some"
        mention.bare = mention.how == "some" and "indef" not in part.attributes
        for link in part.out:
            if link.label in ("qua", "mod") and link.part.word in quantifiers:
                mention.how, mention.bare = quantifiers[link.part.word][0], False
            elif link.label == "qua":
                exact = not (link.part.out or link.part.attributes or link.part.into[1:])
                mention.count, mention.bare = link.part.number if exact else None, False
                mention.least = mention.count or 0
                if link.part.number == 0:
                    mention.how = "no"
        if mention.how == "vague" or (
            mention.bare and mention.count and part.concept.sense and mention.sort == "thing"
        ):
            mention.count = None
        if mention.how == "vague":
            mention.how = "some"
        if (mention.bare or mention.how == "every") and self.is_restricted(part):
            raise Unusable("it says who alone can, and not who does")

    def is_restricted(self, part: Part) -> bool:
        return any(one.word in self.table("restricting") for one in part.below("mod", "man"))

    def describe(self, part: Part, term: Term) -> list[Statement]:
        """What a noun phrase says of its thing. The statement of the noun comes first."""
        subject, own, marks, others = Role(SUBJECT, term), [], set(), []
        common = part.concept.category == "noun" and part.word not in self.table("stand-ins")
        for link in part.out:
            word, category = link.part.word, link.part.concept.category
            if link.label in (*JOINERS, SUBJECT, "qua", "con") or word in self.table("idle-words"):
                continue
            if link.label == "mod" and word in self.table("quantifiers"):
                continue
            if part in self.read and (link.label not in ("mod", "pos", "pof") or category == "adv"):
                continue  # it belongs to the clause of which the noun is the predicate
            specific = link.part.is_name or "def" in link.part.attributes or link.part.below("pos")
            if word in self.table("hedges"):
                marks.add(word)
            elif link.label in ("nam", "cnt") and (link.part.is_name or part.is_name) and isinstance(term, Mention):
                if link.part.is_name:
                    self.form.namings.append((term, self.mention(link.part)))
                else:
                    others += self.describe(link.part, term)
            elif link.label == "mod" and category in ("adj", "verb") and not link.part.below(SUBJECT, "obj"):
                others += [s for one in self.members(link.part) for s in self.clause(one, [term], ALWAYS)]
            elif link.label == "pos" or (link.label == "mod" and specific):
                for owner in (self.mention(one, "pos") for one in self.members(link.part)):
                    if self.logic.kind("relational-nouns").accepts(part.concept):
                        own.append(Role("pos", owner))
                    others.append(Statement(self.logic.first("having"), (Role(SUBJECT, owner), Role("obj", term))))
            elif link.label == "plc":
                others += [Statement(self.logic.first("being"), (subject, role)) for role in self.roles(link)]
            else:
                own += self.roles(link)
            if not link.part.attributes.isdisjoint(self.table("excepting")):
                raise Unusable("it makes an exception")
        for link in part.into:
            if link.part not in self.read and link.label not in JOINERS and link.part not in self.form.mentions:
                if link.part.below(SUBJECT, "obj") and not any(k.label not in JOINERS for k in link.part.into):
                    others += self.relative(link.part, part, term)
        return [Statement(part.concept, (subject, *own), frozenset(marks)), *others] if common else others

    def relative(self, clause: Part, noun: Part, term: Term) -> list[Statement]:
        if isinstance(term, Mention):
            self.form.mentions.setdefault(noun, term)
            names = [part for part in clause.below("gol") if part.is_name]
            if names and clause.word in self.table("naming"):
                self.read.add(clause)
                self.form.namings.append((term, self.mention(names[0])))
                return []
        return self.clauses(clause)

    def roles(self, link: Link, denied: bool = False) -> list[Role]:
        found = []
        listed = [link.part] if self.is_clause(link.part) else self.members(link.part, denied)
        for part in listed:
            mention = self.mention(part, link.label)
            shade = " ".join(sorted((part.attributes | link.part.attributes) & self.table("shades").keys()))
            open_ended = mention.how == "which" and not (mention.excludes or mention.description)
            found.append(Role(link.label, mention, Variable("?how") if open_ended else shade))
        return found

    def clauses(self, part: Part) -> list[Statement]:
        members = [member for member in self.members(part) if member not in self.read]
        self.read.update(members)
        return [statement for member in members for statement in self.clause(member)]

    def subordinate(self, part: Part, link: Link, tenses: frozenset[str]) -> bool:
        """Reads a clause that is a condition, or is taken for true. Says whether that is all that it is."""
        attributes = link.part.attributes
        whenever = link.label == "tim" and tenses != PAST and attributes.isdisjoint(self.table("shades"))
        if "although" not in attributes and (link.label == "con" or whenever):
            if self.supposing or not self.is_clause(link.part) and not link.part.below(SUBJECT):
                raise Unusable("its condition is not a plain clause")
            if self.is_restricted(part) or self.is_restricted(link.part):
                raise Unusable("its condition is needed, but may not be enough")
            self.supposing = True
            found = self.clauses(link.part)
            self.supposing = False
            if "unless" in attributes and found[1:]:
                raise Unusable("it denies several things together")
            self.form.conditions += [one.opposite if "unless" in attributes else one for one in found]
            return True
        granted = link.label in self.table("factive-relations") or (
            link.label == "obj" and part.word in self.table("factive-verbs")
        )
        plain = part.attributes.isdisjoint(self.table("modals")) and "before" not in attributes
        if granted and plain and link.part.scoped and not (self.asking or self.supposing) and tenses != FUTURE:
            self.form.granted += self.clauses(link.part)
        return link.label == "con"

    def clause(
        self, part: Part, subjects: list[Term] | None = None, tenses: frozenset[str] | None = None
    ) -> list[Statement]:
        self.read.add(part)
        attributes, links = part.attributes, []
        tenses = tenses or (FUTURE if "future" in attributes else PAST if "past" in attributes else PRESENT)
        if "complete" in attributes and tenses == PRESENT:
            tenses = (
                PAST | PRESENT if "progress" in attributes or not any(k.written == "agt" for k in part.out) else PAST
            )
        marks, negated = set(attributes & self.table("modals").keys()), "not" in attributes
        for link in sorted(part.out, key=lambda link: (link.label != "con", link.part.order)):
            word, adverb = link.part.word, link.label in ("man", "tim", "mod")
            if link.label in JOINERS or (
                adverb and word in self.table("idle-words") and "exclamative" not in attributes
            ):
                continue
            if adverb and word in self.table("denials"):
                negated = negated if self.table("denials")[word][0] == "with-not" and negated else not negated
                tenses |= PAST if self.table("denials")[word][0] == "ever" else tenses
            elif (
                adverb and (word in self.table("hedges") or word in self.table("idle-words"))
            ) or link.feature.replace("_", " ") in self.table("hedges"):
                marks.add(word)
            elif not (
                (link.label == "con" or self.is_clause(link.part) and link.part.scoped)
                and self.subordinate(part, link, tenses)
            ):
                links.append(link)
        if part.concept.category in ("noun", "name") or part.word in self.table("stand-ins"):
            return self.equation(part, links, Statement(part.concept, (), frozenset(marks), negated, tenses))
        choices = [[Role(SUBJECT, term) for term in subjects]] if subjects else []
        choices += [self.roles(link, negated) for link in links]
        if tenses == PAST and "progress" in attributes and part.word in self.table("accomplishing"):
            marks.add("progress")
        frame = Statement(part.concept, (), frozenset(marks), negated, tenses, self.is_unfinished(part))
        return self.cases(replace(frame, in_progress="progress" in attributes), choices)

    def is_unfinished(self, part: Part) -> bool:
        """Whether an event is still going on, is a habit, or is followed by another that the text does not vouch for."""
        if any(not one.attributes.isdisjoint(self.table("unfinished")) for one in (part, *part.below("plt"))):
            return True
        times = part.below("tim")
        words = [*times, *part.below("man"), *(one for time in times for one in time.below("qua", "mod"))]
        return any(one.word in self.table("habits") for one in words) or any(
            "before" in time.attributes if self.is_clause(time) else "pl" in time.attributes and not time.out
            for time in times
        )

    def cases(self, frame: Statement, choices: list[list[Role]]) -> list[Statement]:
        """A statement for each member of each list."""
        if prod(map(len, choices)) > MAX_CASES:
            raise Unusable(f"its lists make more than {MAX_CASES} statements, which is the limit")
        mentions = [role.term for roles in choices for role in roles if isinstance(role.term, Mention)]
        if frame.negated and any(m.how == "every" for m in mentions):
            raise Unusable("it denies something of all, which says nothing of any one")
        if any(not m.part.attributes.isdisjoint(self.table("excepting")) for m in mentions):
            raise Unusable("it makes an exception")
        phrases = (m for m in mentions if not self.is_clause(m.part) and not m.part.below(SUBJECT))
        if negative := [m for m in phrases if "not" in m.part.attributes]:
            if frame.negated or self.asking or not any([role.term for role in roles] == negative for roles in choices):
                raise Unusable("it denies only a part of what it says")
            frame = replace(frame, negated=True)  # neither one nor the other
        if any(m.how == "no" and not m.clause for m in mentions):
            frame = replace(frame, negated=True)
        for mention in (mention for mention in mentions if not mention.clause):
            mention.clause, mention.denied, mention.beside = (
                frame,
                frame.negated,
                [m for m in mentions if m is not mention],
            )
        word = frame.concept.word if not isinstance(frame.concept, Variable) else ""
        partner = self.table("mutual").get(word, ("",))[0]
        if partner and len(choices[0] if choices else ()) > 1 and all(roles[0].label != partner for roles in choices):
            pairs = permutations(choices[0], 2)
            return [
                replace(frame, roles=(a, Role(partner, b.term), *rest))
                for a, b in pairs
                for rest in product(*choices[1:])
            ]
        found = [replace(frame, roles=roles) for roles in product(*choices)]
        for one in found if word == self.logic.first("having").word else ():
            owner, owned = one.filler(SUBJECT), one.filler("obj")
            if (
                owner
                and isinstance(owned, Mention)
                and owned.how != "definite"
                and owned.description
                and not frame.negated
            ):
                noun = owned.description[0]
                if self.logic.kind("relational-nouns").accepts(owned.part.concept) and not (
                    noun.filler("pos") or self.asking
                ):
                    owned.description[0] = replace(noun, roles=(*noun.roles, Role("pos", owner)))
        return found

    def equation(self, part: Part, links: list[Link], frame: Statement) -> list[Statement]:
        """A clause whose predicate is a noun, a name or a question word."""
        subjects = [link for link in links if link.label == SUBJECT]
        if not subjects:
            raise Unusable("it is not a clause")
        other = subjects[0].part
        asks = [one for one in (part, *part.below("mod")) if self.table("stand-ins").get(one.word, ("",))[0] == "which"]
        # "Who is a nurse?" asks for a thing, and "What is a nurse?" or "What is her brother?" for a kind.
        what = self.table("stand-ins").get(part.word, ("", ""))[1] != "being"
        kind = "indef" in other.attributes or self.logic.sort_of(other.concept) == "human"
        plain = other.is_name or other.word in self.table("stand-ins") or (what and kind)
        if self.asking and asks and (asks[0] is not part or plain):
            self.form.kinds_of.append(part.concept if asks[0] is not part else Concept(other.word))
            return self.cases(replace(frame, concept=Variable("?kind")), [self.roles(subjects[0])])
        if part.concept.category != "noun" or part.word in self.table("stand-ins"):  # "The driver is Bob"
            if other.is_name or other.word in self.table("stand-ins"):
                raise Unusable("it equates two names or pronouns")
            self.read.add(other)
            roles = [Role(SUBJECT, self.mention(part))]
            if other.concept.category != "noun":
                return self.clause(other, [roles[0].term], frame.tenses)
            part, frame = other, replace(frame, concept=other.concept)
        else:
            roles = self.roles(subjects[0], frame.negated)
        words = {one.word for one in part.below("qua")}
        if any(self.table("quantifiers").get(word, ("",))[0] == "no" for word in words):
            frame = replace(frame, negated=True)
        hole = Variable("?it")
        noun, *others = self.describe(part, roles[0].term if len(roles) == 1 else hole)
        extra = [self.roles(k) for k in links if k.label not in (SUBJECT, "mod", "pos", "pof", "qua")]
        found = self.cases(
            replace(frame, marks=frame.marks | noun.marks), [roles, *([r] for r in noun.roles[1:]), *extra]
        )
        others = [one for one in others if not (found[0].negated and noun.filler("pos") and one.filler("obj"))]
        if found[0].negated and others:
            raise Unusable("it denies several things together")
        subject = roles[0].term
        if isinstance(subject, Mention) and not (roles[1:] or found[0].negated or frame.marks):
            if "def" in part.attributes or (part.below("pos") and "indef" not in part.attributes):
                self.form.identities.append((subject, [noun, *others]))
        return found + [
            replace(
                one.under({hole: role.term}),
                marks=one.marks | frame.marks,
                tenses=frame.tenses if one.tenses == ALWAYS else one.tenses,
            )
            for role in roles
            for one in others
        ]


def forms_of(entry: Part, parts: list[Part], logic: Logic, asking: bool) -> list[Form]:
    """One form, or one for each way to choose among the members of the lists with "or"."""
    if len(parts) > MAX_PARTS:
        raise Unusable(f"it has more than {MAX_PARTS} concepts, which is the limit")

    def form(picks: tuple[int, ...]) -> Form:
        reader = _Reader(logic, asking, picks)
        reader.form.statements = reader.clauses(entry)
        return reader.form

    first = form(())
    if prod(first.choices) > MAX_CASES:
        raise Unusable(f"its choices make more than {MAX_CASES} cases, which is the limit")
    try:
        return [first, *map(form, list(product(*map(range, first.choices)))[1:])]
    except IndexError:
        raise Unusable("it has a choice inside a choice") from None
