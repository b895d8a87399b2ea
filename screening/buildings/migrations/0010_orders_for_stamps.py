from django.db import migrations, models
from django.db.models.expressions import RawSQL


class Migration(migrations.Migration):
    dependencies = [("buildings", "0009_summary")]

    operations = [
        migrations.DeleteModel(
            name="Stamp",
        ),
        migrations.AlterModelOptions(
            name="building",
            options={},
        ),
        migrations.AddIndex(
            model_name="building",
            index=models.Index(
                RawSQL(
                    "CASE damage_state WHEN 'collapsed' THEN 0 WHEN 'severe' THEN 1 ELSE CASE risk_level "
                    "WHEN 'high' THEN 10 WHEN 'medium' THEN 20 WHEN 'low' THEN 40 ELSE 30 END + CASE WHEN"
                    " damage_state = 'moderate' THEN 0 WHEN detailed_evaluation THEN 1 WHEN "
                    "detailed_evaluation IS NULL THEN 2 ELSE 3 END END",
                    (),
                    models.IntegerField(),
                ),
                models.F("id"),
                models.F("organisation"),
                models.F("risk_level"),
                models.F("detailed_evaluation"),
                name="building_by_risk",
            ),
        ),
        migrations.AddIndex(
            model_name="building",
            index=models.Index(
                RawSQL(
                    "CASE WHEN damage_state = 'collapsed' THEN 0 WHEN damage_state = 'severe' THEN 1 WHEN"
                    " risk_level = 'high' THEN CASE WHEN damage_state = 'moderate' THEN 2 WHEN "
                    "overruled_level = 'high' AND computed_level <> 'high' THEN 3 ELSE 4 END WHEN "
                    "damage_state = 'moderate' THEN 5 WHEN overruled_level = 'medium' AND computed_level "
                    "= 'high' THEN 7 WHEN overruled_level = 'low' THEN 8 ELSE 6 END",
                    (),
                    models.IntegerField(),
                ),
                models.OrderBy(models.F("rank_score"), descending=True),
                models.OrderBy(models.F("rank_tie"), descending=True),
                models.F("id"),
                models.F("organisation"),
                models.F("risk_level"),
                models.F("detailed_evaluation"),
                name="building_by_rank",
            ),
        ),
        migrations.AddIndex(
            model_name="building",
            index=models.Index(
                models.OrderBy(
                    RawSQL("coalesce(surveyed_on, '0001-01-01')", (), models.IntegerField()),
                    descending=True,
                ),
                models.OrderBy(models.F("id"), descending=True),
                name="building_by_date",
            ),
        ),
        migrations.AddIndex(
            model_name="building",
            index=models.Index(
                models.F("name"), models.F("reference"), models.F("id"), name="building_by_name"
            ),
        ),
        migrations.AddIndex(
            model_name="building",
            index=models.Index(
                condition=models.Q(("left_out__gt", "")), fields=["left_out"], name="building_left_out"
            ),
        ),
    ]
