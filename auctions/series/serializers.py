from typing import Any

from django.utils import timezone
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from auctions.details.serializers import AuctionSummarySerializer, NeedField
from auctions.rules.pattern import Rhythm
from auctions.rules.wall_clock import CLOCK_HOURS
from auctions.series.models import State
from auctions.series.occurrences import hindrances
from auctions.series.selectors import coming_plans
from core.api.errors import FaultSerializer
from core.api.fields import InstantField, WallTimeField
from core.api.warnings import Warned
from core.rules.editions import EDITIONS
from providers.admission.models import CrossSection

PLANS_SHOWN = 3


def _days() -> serializers.IntegerField:
    return serializers.IntegerField(min_value=0, help_text="Days before the period's first.")


def _day_of_need(**options: Any) -> serializers.ListField:
    child = serializers.IntegerField(min_value=0)
    return serializers.ListField(child=child, min_length=CLOCK_HOURS, max_length=CLOCK_HOURS, **options)


class SeriesSettingsSerializer(serializers.Serializer):
    """`edition`, `cross_section` and `first_date` can't change later."""

    title = serializers.CharField(max_length=160)
    justification = serializers.CharField(required=False, allow_blank=True, max_length=5000)
    notes = serializers.CharField(required=False, allow_blank=True, max_length=5000)
    edition = serializers.ChoiceField(list(EDITIONS), source="edition_code", required=False)
    cross_section = serializers.PrimaryKeyRelatedField(
        queryset=CrossSection.objects.all(), pk_field=serializers.UUIDField(), required=False, allow_null=True
    )
    rhythm = serializers.ChoiceField([rhythm.value for rhythm in Rhythm])
    first_date = serializers.DateField()
    last_date = serializers.DateField(required=False, allow_null=True)
    counts_working_days = serializers.BooleanField(required=False, help_text="True by default.")
    drafting_days = _days()
    drafting_time = WallTimeField()
    opening_days = _days()
    opening_time = WallTimeField()
    closing_days = _days()
    closing_time = WallTimeField()
    minutes_to_results = serializers.IntegerField(min_value=0, required=False, help_text="60 by default.")
    working_day_mw = _day_of_need(help_text="By the wall clock, from 00:00. An hour of 0 isn't bought.")
    day_off_mw = _day_of_need(required=False, help_text="A new series takes `working_day_mw` by default.")
    announces_itself = serializers.BooleanField(required=False)
    publishes_itself = serializers.BooleanField(required=False)


class PlanSerializer(serializers.Serializer):
    first_date = serializers.DateField()
    last_date = serializers.DateField()
    drafted_at = InstantField()
    gate_opens_at = InstantField()
    gate_closes_at = InstantField()
    results_at = InstantField()
    need = NeedField()


class SeriesSummarySerializer(SeriesSettingsSerializer):
    id = serializers.UUIDField()
    state = serializers.ChoiceField(State.values)


class SeriesSerializer(Warned, SeriesSummarySerializer):
    coming = serializers.SerializerMethodField(help_text="The next auctions that aren't drafted yet.")

    @extend_schema_field(PlanSerializer(many=True))
    def get_coming(self, series: Any) -> Any:
        return PlanSerializer(coming_plans(series, now=timezone.now(), count=PLANS_SHOWN), many=True).data


class SeriesAuctionSerializer(AuctionSummarySerializer):
    hindrances = serializers.SerializerMethodField(help_text="Why a draft can't announce itself.")

    @extend_schema_field(FaultSerializer(many=True))
    def get_hindrances(self, auction: Any) -> list[dict[str, Any]]:
        if auction.published_at:
            return []
        return [each.as_json() for each in hindrances(auction.occurrence.series, auction, now=timezone.now())]
