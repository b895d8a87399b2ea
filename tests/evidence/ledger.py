"""What people did, written down without the product's help, and the least that must follow from it."""

from dataclasses import dataclass, field

SEVERE = ("severe", "collapsed")
COLOURS = ("green", "yellow", "red")


@dataclass(eq=False)
class Record:
    """One building as people know it. It keeps what was recorded for it, whatever it is merged into."""

    reference: str
    uid: str
    whole_campus: bool = False
    merged_into: "Record | None" = None
    deleted: bool = False
    ever_deleted: bool = False
    worked_on: bool = False
    visits: list = field(default_factory=list)
    notices: list = field(default_factory=list)
    raises: list = field(default_factory=list)
    checks: list = field(default_factory=list)
    follow_up_notes: list = field(default_factory=list)
    overruling_reasons: list = field(default_factory=list)

    def __repr__(self):
        return self.reference

    @property
    def holder(self):
        return self.merged_into.holder if self.merged_into else self

    @property
    def listed(self):
        return not self.merged_into and not self.deleted


@dataclass(eq=False)
class Visit:
    sent: dict
    sent_back: bool = False
    photos: list = field(default_factory=list)
    reviewed_photos: set = field(default_factory=set)  # kept even if they are removed later

    @property
    def day(self):
        return self.sent["surveyed_on"]

    @property
    def damage(self):
        counts = self.sent["outcome"] == "surveyed" and not self.sent_back
        return self.sent["facts"].get("damage_state") if counts else None


@dataclass(eq=False)
class Check:
    uid: str
    outcome: str
    withdrawn: bool = False
    # Later checks by an engineer who had this one on the page.
    answers: list = field(default_factory=list)


@dataclass(eq=False)
class Notice:
    uid: str
    colour: str
    # Later notices by an inspector who knew of this one, and those that an officer put above it.
    answers: list = field(default_factory=list)


class Ledger:
    def __init__(self):
        self.records = {}
        self.lists = {}  # the rows of each import that stands, oldest first

    def listed(self):
        return [each for each in self.records.values() if each.listed]

    def merged(self):
        return [each for each in self.records.values() if each.merged_into]

    def deleted(self):
        return [each for each in self.records.values() if each.deleted]

    def overruled(self):
        return [each for each in self.listed() if self.gathered(each, "overruling_reasons")]

    def visits(self):
        return [
            (each, visit) for each in self.records.values() if each.holder.listed for visit in each.visits
        ]

    def photographed(self):
        return [(record, visit) for record, visit in self.visits() if visit.photos]

    def checks(self):
        found = [(each, check) for each in self.listed() for check in self.gathered(each, "checks")]
        return [(record, check) for record, check in found if not check.withdrawn]

    def family(self, record):
        return [each for each in self.records.values() if each.holder is record.holder]

    def gathered(self, record, name):
        return [item for each in self.family(record) for item in getattr(each, name)]

    def desk_row(self, record):
        """What the newest list that names it says. An empty cell does not lift damage."""
        named = [rows[record.reference] for rows in self.lists.values() if record.reference in rows]
        damage = {key: row[key] for row in named for key in row.keys() & {"damage_state"}}
        return named[-1] | damage if named else None

    def has_failed_check(self, record):
        checks = [each for each in self.gathered(record, "checks") if not each.withdrawn]
        return any(each.outcome == "fail" and not set(each.answers) & set(checks) for each in checks)

    def rival_notices(self, record):
        notices = self.gathered(record, "notices")
        return [each for each in notices if not set(each.answers) & set(notices)]

    def disputed(self):
        return [each for each in self.listed() if len({n.colour for n in self.rival_notices(each)}) > 1]

    def notice(self, record):
        return max((each.colour for each in self.rival_notices(record)), key=COLOURS.index, default="")

    def has_severe_damage(self, record):
        """Only a visit on the same day or later that saw milder damage lifts it. A list is the oldest."""
        seen = [(each.day, each.damage) for each in self.gathered(record, "visits")]
        seen += [("", (self.desk_row(each) or {}).get("damage_state")) for each in self.family(record)]
        severe = [day for day, damage in seen if damage in SEVERE]
        milder = [day for day, damage in seen if damage and damage not in SEVERE]
        return self.notice(record) == "red" or (bool(severe) and all(day < max(severe) for day in milder))

    def may_be_uncounted(self, record):
        visits = self.gathered(record, "visits")
        return record.whole_campus or any(each.sent["outcome"] == "demolished" for each in visits)
