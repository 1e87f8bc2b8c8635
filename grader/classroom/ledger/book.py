"""The ledger: the final marks that follow from the automatic results, overrides.csv and the roster."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from functools import cached_property

from grader.classroom.ledger.accounts import Account, account_of, contenders, with_holds_of
from grader.classroom.ledger.applying import apply_decisions, with_questions, without
from grader.classroom.ledger.comparing import Comparison
from grader.classroom.ledger.decisions import Decision, Decisions, Reading, Target
from grader.classroom.ledger.entries import (
    CHANGED,
    UNDATED,
    WHOSE,
    Entry,
    Hold,
    is_reviewed,
    not_applied,
    own_holds,
    row_notices,
)
from grader.classroom.ledger.lateness import days_overdue, with_penalties_told
from grader.classroom.ledger.personal import ON_PAPER, Personal
from grader.classroom.ledger.register import Owner, Register
from grader.classroom.ledger.rows import Change, Rows
from grader.classroom.ledger.sources import Sources
from grader.classroom.ledger.ticks import with_criteria
from grader.classroom.overrides import Overrides
from grader.classroom.records import Marked, Outcome, Summary
from grader.classroom.summarising import summarise
from grader.results import Result, Student, as_json


class Ledger:
    """A hand-in is named by its key, and an unknown key raises KeyError.

    Each student's marks are worked out when they are first asked for.
    """

    def __init__(self, sources: Sources, overrides: Overrides) -> None:
        self.sources, self.overrides = sources, overrides
        self.manifest, self.course = sources.manifest, sources.course
        # A row may say whose the work is, and the roster then gives more ids that other rows may use.
        owning, _ = sources.addresses.sort([row for row in overrides.rows if row.override.belongs_to])
        given = {key: rows[-1].override.belongs_to for key, rows in owning.items()}
        self.register, self._comparison = sources.remember("class", given, lambda: self._survey(given))
        self.personal = Personal(overrides, self.register, sources)
        self.rows = Rows(overrides, self.register.addresses, sources, self.personal.lines)
        self._entries: dict[str, Entry] = {}
        self._accounts: dict[Owner, Account] = {}

    def entry(self, key: str) -> Entry:
        if key not in self._entries:
            self._settle(self.register.linked[key])
        return self._entries[key]

    @cached_property
    def entries(self) -> list[Entry]:
        """Every hand-in, in the order in which they were found."""
        return [self.entry(key) for key in self.sources.marked]

    @cached_property
    def counted(self) -> list[Entry]:
        """The hand-ins that have a line of results.jsonl, a row of the gradebook and a report."""
        return [entry for entry in self.entries if not entry.left_out]

    def accounts_with(self, key: str) -> list[Account]:
        """Of the student who handed this in, or of each member of their group."""
        self.entry(key)
        return [self._accounts[owner] for owner in self.register.owners[key]]

    @cached_property
    def accounts(self) -> list[Account]:
        """One for each student on the class list, and then one for each other who handed something in."""
        register = self.register
        for key in self.sources.marked:
            self.entry(key)
        return [
            self._accounts.get(owner) or self._account(owner, ())
            for owner in dict.fromkeys(
                [*(register.class_list.members if register.class_list else ()), *register.work_of]
            )
        ]

    @cached_property
    def missing(self) -> list[Student]:
        """On the class list, with nothing handed in that could be theirs."""
        possible = {member for match in self.register.on_list.values() for member in match.candidates}
        idle = (each for each in self.accounts if not (each.entries or each.entered))
        return [each.student for each in idle if each.member not in possible]

    @cached_property
    def notices(self) -> list[Hold]:
        """About the rows of overrides.csv, in their order."""
        said = {row.line: not_applied(row, row.fault) for row in (*self.rows.strays, *self.personal.strays)}
        said |= {line: notice for entry in self.entries for line, notice in entry.notices}
        said |= {line: notice for account in self.accounts for line, notice in account.notices}
        return [said[line] for line in sorted(said)]

    @property
    def uncounted(self) -> list[str]:
        """A line about each hand-in that is left out."""
        return [
            f"{each.final.file} does not count. {each.left_out}" for each in self.entries if each.left_out
        ]

    def by_experiment(self) -> dict[str, list[tuple[Entry, Outcome]]]:
        """The final marks in each experiment that anyone handed in, in the course's order."""
        works: dict[str, list[tuple[Entry, Outcome]]] = {name: [] for name in self.course.experiments}
        for entry in self.counted:
            for outcome in entry.final.outcomes:
                works[outcome.experiment].append((entry, outcome))
        return {experiment: found for experiment, found in works.items() if found}

    def result(self, key: str) -> Result:
        """A hand-in's whole final result, of which `Entry.final` is the summary."""
        entry = self.entry(key)
        return self._result(entry, () if entry.left_out else entry.passed_over)

    def own_result(self, account: Account) -> Result:
        """One result of all that counts for a student, with what a person has changed for them alone."""
        results = {entry.key: self.result(entry.key) for entry in account.counted}
        shared = {(key, work.id): work for key, result in results.items() for work in result.experiments}
        works = [
            mark.own or shared[mark.entry.key if mark.entry else "", name]
            for name, mark in account.marks.items()
        ]
        first = next(iter(results.values()), ON_PAPER)
        return replace(
            first,
            student=account.student,
            score=round(account.score, 6),
            out_of=round(account.out_of, 6),
            experiments=tuple(works),
            files=tuple(name for result in results.values() for name in result.files),
            layout=tuple(place for result in results.values() for place in result.layout),
        )

    def stored(self, entry: Entry) -> str:
        """The digest under which the vault has the final result. It is put there if need be."""
        if not self.sources.vault.has(entry.final.digest):
            return self.sources.vault.put(as_json(self.result(entry.key)))
        return entry.final.digest

    def after(self, changes: Iterable[Change]) -> "Ledger":
        """The ledger as these changes would leave it. To save them is to save its `overrides`."""
        return Ledger(self.sources, self.rows.changed(changes))

    def _survey(self, given: dict[str, str]) -> tuple[Register, Comparison]:
        sources = self.sources
        register = Register(sources.manifest.marked, sources.roster, given, sources.gradebook)
        students = [[sources.marked[key] for key in keys] for keys in register.work_of.values()]
        return register, Comparison(students, sources.course, sources.vault)

    def _settle(self, keys: Sequence[str]) -> None:
        """Work out these hand-ins, and the accounts of their students, who handed in no others."""
        register = self.register
        owners = dict.fromkeys(owner for key in keys for owner in register.owners[key])
        whole = {key: self._alone(self.sources.marked[key]) for key in keys}
        rivals = {owner: contenders([whole[key] for key in register.work_of[owner]]) for owner in owners}
        own = {key: self._beside(whole[key], [rivals[o] for o in register.owners[key]]) for key in keys}
        accounts = {
            owner: self._account(owner, [own[key] for key in register.work_of[owner]]) for owner in owners
        }
        self._accounts |= accounts
        self._entries |= {
            key: with_holds_of(own[key], [accounts[owner] for owner in register.owners[key]]) for key in keys
        }

    def _account(self, owner: Owner, entries: Sequence[Entry]) -> Account:
        own = self.personal.marks(owner, entries, lambda e, more: self._result(e, e.passed_over, more))
        return account_of(owner, entries, own, self._comparison, self.course)

    def _days_late(self, marked: Marked) -> tuple[bool, int | None]:
        """Whether it is late, and the days that count toward a penalty."""
        is_flagged = marked.hand_in.late or any(m.late for m in self.register.on_list[marked.key].members)
        days = days_overdue(marked.hand_in, self.manifest.due, is_flagged)
        given = self.rows.said(marked.key).decisions.get(Target(), Decision()).days_late
        return bool(is_flagged or days or given), days if given is None else given

    def _alone(self, marked: Marked, passed_over: tuple[str, ...] = ()) -> Entry:
        """The entry as it is whatever else its students handed in, less the experiments `passed_over`."""
        key = marked.key
        match, said = self.register.on_list[key], self.rows.said(key)
        rows = [
            (*row, reading) for row, reading in zip(self.rows.understood(key), said.readings, strict=True)
        ]
        rows += [(row, "", Reading((), row.fault)) for row in self.rows.unclear.get(key, ())]
        notices = list(row_notices(rows, marked.automatic.fingerprint))
        late, days_late = self._days_late(marked)
        entry = Entry(
            **vars(marked),
            final=self._final(marked, passed_over),
            decisions=said.decisions,
            members=match.members,
            late=late,
            days_late=days_late,
            notices=tuple((line, notice) for line, notice, _ in notices),
            passed_over=passed_over,
        )
        # A mark that a person meant to give must not be left behind by an export.
        return replace(
            entry,
            holds=(
                *own_holds(entry, match, self.register.on_roster[key], self.course),
                *(hold for _, hold, stop in notices if stop),
            ),
        )

    def _beside(self, entry: Entry, rivals: Sequence[dict[str, list[Entry]]]) -> Entry:
        """The entry less what counts for none of its students. `rivals` has each one's `contenders`."""
        if not rivals:
            return replace(entry, holds=(), left_out="A person said that it is nobody's.")
        names = [outcome.experiment for outcome in entry.final.outcomes]
        lost = tuple(n for n in names if not any(e is entry for each in rivals for e in each[n]))
        if lost and len(lost) == len(names):
            chosen = rivals[0][lost[0]][0]
            how = "A person chose" if chosen.reviewed else "The marks are those of the workbook"
            reason = f"{how} {chosen.hand_in.files[0].entry}{' instead' * chosen.reviewed}."
            return replace(entry, holds=(), passed_over=lost, left_out=reason)
        return self._alone(self.sources.marked[entry.key], lost) if lost else entry

    def _additions(self, marked: Marked) -> tuple[Student, list[tuple[str, str]], list[tuple[str, str]]]:
        """Whom the result is under, the questions that a review settles, and those that it does not."""
        key, comparison = marked.key, self._comparison
        decisions = self.rows.said(key).decisions
        raised = {
            WHOSE: self.register.on_roster[key].candidates,
            CHANGED: any(decision.made_on for decision in decisions.values()),
            UNDATED: marked.hand_in.order_in_doubt and not is_reviewed(decisions),
        }
        rig = self.sources.remember(("rig", key), comparison, lambda: list(comparison.rig_questions(marked)))
        return self.register.student(marked), rig, [("", text) for text, is_so in raised.items() if is_so]

    def _result(self, marked: Marked, passed_over: Collection[str], own: Decisions | None = None) -> Result:
        """`own` holds one member's decisions, which follow those about the whole hand-in."""
        student, before, after = self._additions(marked)
        result = replace(self.sources.automatic(marked.automatic.digest), student=student)
        if before:
            result = with_questions(result, before)
        decisions = dict(self.rows.said(marked.key).decisions)
        for target, later in (own or {}).items():
            decisions[target] = decisions.get(target, Decision()).followed_by(later)
        if decisions:
            result = apply_decisions(
                result, with_criteria(decisions, result, self.overrides.criteria), self.course
            )
        if days := self._days_late(marked)[1]:
            result = with_penalties_told(result, days, self.course)
        if passed_over:
            result = without(result, passed_over)
        return with_questions(result, after) if after else result

    def _final(self, marked: Marked, passed_over: tuple[str, ...]) -> Summary:
        days = self._days_late(marked)[1] or 0
        basis = (*self._additions(marked), self.rows.said(marked.key).decisions, passed_over, days)
        if basis == (marked.automatic.student, [], [], {}, (), 0):
            return marked.automatic
        return self.sources.remember(
            ("final", marked.key, bool(passed_over)),
            (basis, self.overrides.criteria),
            lambda: summarise(self._result(marked, passed_over), self.course)[0],
        )
