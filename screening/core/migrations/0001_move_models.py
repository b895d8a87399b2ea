"""Move the models of the retired apps into today's, and rename some. Rows stay where they are."""

import copy

from django.db import migrations
from django.db.migrations.operations.base import Operation
from django.db.migrations.utils import resolve_relation

MOVED = {
    "api.RequestCount": "core.RequestCount",
    "api.Token": "core.ApiToken",
    "assignments.Assignment": "buildings.Assignment",
    "assignments.OutboxUpload": "fieldwork.OutboxUpload",
    "bridge_files.Upload": "exchange.BridgeUpload",
    "buildings.Intake": "buildings.ImportBatch",
    "curation.Overruling": "buildings.Overruling",
    "curation.Removal": "buildings.Removal",
    "dashboard.FollowUp": "buildings.FollowUp",
    "fragility.Run": "analysis.FragilityRun",
    "fragility.Simulation": "analysis.Simulation",
    "frames.Analysis": "analysis.FrameAnalysis",
    "frames.Run": "analysis.FrameRun",
    "frames.Version": "analysis.FrameVersion",
    "hazards.Feature": "hazards.HazardFeature",
    "hazards.Layer": "hazards.HazardLayer",
    "imports.Change": "exchange.ImportChange",
    "imports.Import": "exchange.Import",
    "imports.SavedMapping": "exchange.SavedMapping",
    "imports.Turn": "exchange.ImportLock",
    "jobs.Job": "core.Job",
    "jobs.Worker": "core.Worker",
    "maps.Outline": "buildings.Outline",
    "motions.Motion": "analysis.GroundMotion",
    "motions.Suite": "analysis.MotionSuite",
    "reports.IssuedReport": "buildings.IssuedReport",
    "review.Change": "buildings.AuditEntry",
    "surveys.ConflictingVersion": "buildings.ConflictingVersion",
    "surveys.Photo": "buildings.Photo",
    "surveys.Result": "buildings.Result",
    "surveys.Review": "buildings.Review",
    "surveys.Revision": "buildings.Revision",
    "surveys.Survey": "buildings.Survey",
    "tables.ChangedVerdict": "buildings.ChangedVerdict",
    "tables.Switch": "buildings.TableSwitch",
    "tables.Upload": "buildings.TableUpload",
    "tools.SavedCheck": "buildings.SavedCheck",
    "validation.Comparison": "analysis.DamageComparison",
}
# Foreign keys, by the old name of their model.
RENAMED_KEYS = [
    ("buildings.Building", "intake", "import_batch"),
    ("buildings.Campus", "intake", "import_batch"),
    ("imports.Change", "intake", "import_batch"),
    ("imports.Import", "intake", "import_batch"),
]


def key_of(label):
    return tuple(label.lower().split("."))


def table_of(label):
    return "_".join(key_of(label))


class MoveModels(Operation):
    """One operation for all: Django's own would rebuild every model class some two hundred times."""

    def state_forwards(self, app_label, state):
        state.__dict__.pop("apps", None)
        state._relations = None
        for label, old, new in RENAMED_KEYS:
            state.rename_field(*key_of(label), old, new)
            options = state.models[key_of(label)].options
            options["indexes"] = [index.clone() for index in options["indexes"]]
            for index in options["indexes"]:
                index.fields = [new if name == old else name for name in index.fields]
                index.fields_orders = [(new if name == old else name, way) for name, way in index.fields_orders]
        targets = {key_of(old): new.lower() for old, new in MOVED.items()}
        for key, model in state.models.items():
            for name, field in model.fields.items():
                if field.is_relation:
                    target = resolve_relation(field.remote_field.model, *key)
                    field = model.fields[name] = copy.deepcopy(field)  # earlier states share the original
                    field.remote_field.model = targets.get(target, ".".join(target))
        for old, new in MOVED.items():
            model = state.models.pop(key_of(old))
            model.app_label, model.name = new.split(".")
            model.__dict__.pop("name_lower", None)
            state.models[key_of(new)] = model

    def database_forwards(self, app_label, editor, from_state, to_state):
        for label, old, new in RENAMED_KEYS:
            self.rename_key(editor, label, old, new)
        for old, new in MOVED.items():
            self.rename_table(editor, old, new)

    def database_backwards(self, app_label, editor, from_state, to_state):
        for old, new in MOVED.items():
            self.rename_table(editor, new, old)
        for label, old, new in RENAMED_KEYS:
            self.rename_key(editor, label, new, old)

    def rename_key(self, editor, label, old, new):
        # RenameField would copy the whole table on SQLite.
        editor.execute(f'ALTER TABLE "{table_of(label)}" RENAME COLUMN "{old}_id" TO "{new}_id"')

    def rename_table(self, editor, old, new):
        editor.execute(f'ALTER TABLE "{table_of(old)}" RENAME TO "{table_of(new)}"')
        editor.execute(
            "UPDATE django_content_type SET app_label = %s, model = %s WHERE app_label = %s AND model = %s",
            [*key_of(new), *key_of(old)],
        )


class Migration(migrations.Migration):
    dependencies = [
        ("contenttypes", "0002_remove_content_type_name"),
        ("accounts", "0002_national_role"),
        ("api", "0002_token_expiry"),
        ("assignments", "0002_withdrawn_ending"),
        ("bridge_files", "0001_initial"),
        ("bridges", "0004_pier_held"),
        ("buildings", "0010_orders_for_stamps"),
        ("curation", "0004_drop_origin"),
        ("dashboard", "0002_made_for"),
        ("fragility", "0004_kept_facts"),
        ("frames", "0003_kept_facts"),
        ("hazards", "0001_layers"),
        ("imports", "0002_unchanged_rows"),
        ("jobs", "0001_initial"),
        ("maps", "0001_outlines"),
        ("motions", "0001_suites"),
        ("reports", "0003_bridge_report"),
        ("review", "0001_initial"),
        ("surveys", "0007_whole_revisions"),
        ("tables", "0001_own_tables"),
        ("tools", "0002_made_for"),
        ("validation", "0001_initial"),
    ]
    operations = [MoveModels()]
