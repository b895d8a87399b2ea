from django.db import migrations, models
from django.db.models.expressions import RawSQL

STANDING = (
    "CASE WHEN damage_state = 'collapsed' THEN 0 WHEN damage_state = 'severe' THEN 1 WHEN leads THEN "
    "2 WHEN damage_state = 'moderate' AND risk_level = 'unknown' THEN 3 WHEN overruled_level = "
    "'medium' AND computed_level = 'high' THEN 5 WHEN overruled_level = 'low' THEN 6 ELSE 4 END"
)


class Migration(migrations.Migration):
    dependencies = [
        ("accounts", "0003_after_the_move"),
        ("buildings", "0012_adopted_curves"),
    ]

    operations = [
        migrations.RemoveIndex(
            model_name="building",
            name="building_priority",
        ),
        migrations.RemoveIndex(
            model_name="building",
            name="building_by_rank",
        ),
        migrations.RemoveField(
            model_name="building",
            name="rank_score",
        ),
        migrations.RemoveField(
            model_name="building",
            name="rank_tie",
        ),
        migrations.RemoveField(
            model_name="building",
            name="survey_priority",
        ),
        migrations.AddField(
            model_name="building",
            name="collapse_50y",
            field=models.FloatField(null=True),
        ),
        migrations.AddField(
            model_name="building",
            name="collapse_share",
            field=models.FloatField(null=True),
        ),
        migrations.AddField(
            model_name="building",
            name="deaths_50y",
            field=models.FloatField(null=True),
        ),
        migrations.AddField(
            model_name="building",
            name="ds1_median_g",
            field=models.FloatField(null=True),
        ),
        migrations.AddField(
            model_name="building",
            name="ds1_period_s",
            field=models.FloatField(null=True),
        ),
        migrations.AddField(
            model_name="building",
            name="ds2_median_g",
            field=models.FloatField(null=True),
        ),
        migrations.AddField(
            model_name="building",
            name="ds2_period_s",
            field=models.FloatField(null=True),
        ),
        migrations.AddField(
            model_name="building",
            name="ds3_median_g",
            field=models.FloatField(null=True),
        ),
        migrations.AddField(
            model_name="building",
            name="ds3_period_s",
            field=models.FloatField(null=True),
        ),
        migrations.AddField(
            model_name="building",
            name="ds4_median_g",
            field=models.FloatField(null=True),
        ),
        migrations.AddField(
            model_name="building",
            name="ds4_period_s",
            field=models.FloatField(null=True),
        ),
        migrations.AddField(
            model_name="building",
            name="leads",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="building",
            name="loss_baht_year",
            field=models.FloatField(null=True),
        ),
        migrations.AddField(
            model_name="building",
            name="people",
            field=models.FloatField(null=True),
        ),
        migrations.AddField(
            model_name="building",
            name="replacement_baht",
            field=models.FloatField(null=True),
        ),
        migrations.AddIndex(
            model_name="building",
            index=models.Index(
                RawSQL(STANDING, (), models.IntegerField()),
                models.OrderBy(
                    RawSQL("coalesce(deaths_50y, -1)", (), models.IntegerField()), descending=True
                ),
                models.OrderBy(RawSQL("coalesce(people, 0)", (), models.IntegerField()), descending=True),
                models.F("id"),
                models.F("organisation"),
                models.F("risk_level"),
                models.F("detailed_evaluation"),
                name="building_by_deaths",
            ),
        ),
        migrations.AddIndex(
            model_name="building",
            index=models.Index(
                RawSQL(STANDING, (), models.IntegerField()),
                models.OrderBy(
                    RawSQL("coalesce(collapse_50y, -1)", (), models.IntegerField()), descending=True
                ),
                models.OrderBy(RawSQL("coalesce(people, 0)", (), models.IntegerField()), descending=True),
                models.F("id"),
                models.F("organisation"),
                models.F("risk_level"),
                models.F("detailed_evaluation"),
                name="building_by_chance",
            ),
        ),
        migrations.AddIndex(
            model_name="building",
            index=models.Index(
                RawSQL(STANDING, (), models.IntegerField()),
                models.OrderBy(
                    RawSQL("coalesce(loss_baht_year, -1)", (), models.IntegerField()), descending=True
                ),
                models.OrderBy(RawSQL("coalesce(people, 0)", (), models.IntegerField()), descending=True),
                models.F("id"),
                models.F("organisation"),
                models.F("risk_level"),
                models.F("detailed_evaluation"),
                name="building_by_loss",
            ),
        ),
    ]
