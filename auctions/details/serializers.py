from typing import Any
from uuid import UUID

from django.utils import timezone
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from auctions.details.checklist import blockers
from auctions.details.models import Auction, CoalFinding, Status, Venue
from auctions.details.selectors import outage_at_closure
from auctions.rules.documents import instant_text
from auctions.rules.step_json import need_from_json, need_to_json
from auctions.rules.steps import HourNeed
from core.api.errors import FaultSerializer
from core.api.fields import InstantField, UahField
from core.api.warnings import Warned
from core.rules.editions import EDITIONS
from core.rules.refusals import BadInput
from providers.admission.models import CrossSection
from providers.register.models import Unit


class HourNeedSerializer(serializers.Serializer):
    date = serializers.DateField()
    hour = serializers.IntegerField(min_value=1, max_value=25)
    volume_mw = serializers.IntegerField(min_value=0)


@extend_schema_field(HourNeedSerializer(many=True))
class NeedField(serializers.Field):
    def to_internal_value(self, data: object) -> list[HourNeed]:
        need, faults = need_from_json(data)
        if faults:
            raise BadInput("invalid", _("The details were not saved."), faults=faults)
        return need

    def to_representation(self, value: list[HourNeed]) -> object:
        return need_to_json(value)


def _text(max_length: int = 5000) -> serializers.CharField:
    return serializers.CharField(required=False, allow_blank=True, max_length=max_length)


class DetailsSerializer(serializers.Serializer):
    """What an officer sets. What is left out of a new draft comes from the operator's profile."""

    title = serializers.CharField(max_length=200)
    justification = _text()
    edition = serializers.ChoiceField(list(EDITIONS), source="edition_code", required=False)
    venue = serializers.ChoiceField(Venue.values, required=False)
    cross_section = serializers.PrimaryKeyRelatedField(
        queryset=CrossSection.objects.all(), pk_field=serializers.UUIDField(), required=False, allow_null=True
    )
    listed_units = serializers.ListField(
        child=serializers.SlugField(), required=False, help_text="The cross-section's own by default."
    )
    need = NeedField(required=False)
    gate_opens_at = InstantField(required=False, allow_null=True)
    gate_closes_at = InstantField(required=False, allow_null=True)
    results_at = InstantField(
        required=False, allow_null=True, help_text="An hour after the gate closes by default."
    )
    publishes_itself = serializers.BooleanField(
        required=False, help_text="Publish the results at `results_at`."
    )
    appeals_until = InstantField(
        required=False, allow_null=True, help_text="Can only lengthen the term of clause 6.1."
    )
    place = _text(300)
    offer_address = _text(300)
    offer_form = _text()
    access = _text()
    contacts = _text()
    notes = _text()


class AmendmentSerializer(DetailsSerializer):
    title = serializers.CharField(max_length=200, required=False)
    reason = serializers.CharField(max_length=5000)


class ReasonSerializer(serializers.Serializer):
    reason = serializers.CharField(max_length=5000)


class WinnerSerializer(serializers.Serializer):
    id = serializers.UUIDField(help_text="The provider's.")
    name = serializers.CharField()
    accepted_mwh = serializers.IntegerField()


class AuctionTotalsSerializer(serializers.Serializer):
    """Each hour by the version that stood when it began. While offers are confidential there are only volumes."""

    need_mwh = serializers.IntegerField()
    offered_mwh = serializers.IntegerField()
    accepted_mwh = serializers.IntegerField()
    shortfall_mwh = serializers.IntegerField()
    peak_mw = serializers.IntegerField(help_text="The most that was accepted in one hour.")
    weighted_price = UahField(allow_null=True)
    value = UahField(allow_null=True, help_text="At the offered prices, without VAT.")
    winners = WinnerSerializer(many=True)


class AuctionSummarySerializer(serializers.Serializer):
    id = serializers.UUIDField()
    number = serializers.CharField(allow_blank=True)
    title = serializers.CharField()
    status = serializers.SerializerMethodField()
    edition = serializers.ChoiceField(list(EDITIONS), source="edition_code")
    venue = serializers.ChoiceField(Venue.values)
    cross_section_name = serializers.CharField(source="cross_section.name", allow_null=True)
    first_date = serializers.DateField(allow_null=True)
    last_date = serializers.DateField(allow_null=True)
    gate_opens_at = InstantField(allow_null=True)
    gate_closes_at = InstantField(allow_null=True)
    published_at = InstantField(allow_null=True)
    appeal_due_at = InstantField(allow_null=True, help_text="The first instant that is too late to appeal.")
    peak_need_mw = serializers.IntegerField()
    totals = AuctionTotalsSerializer(allow_null=True, help_text="Null until results are published.")

    @extend_schema_field(serializers.ChoiceField(Status.values))
    def get_status(self, auction: Auction) -> str:
        return auction.status(timezone.now()).value


class AuctionSerializer(Warned, AuctionSummarySerializer, DetailsSerializer):
    cancellation_reason = serializers.CharField(allow_blank=True)
    outage_extends_appeals = serializers.BooleanField(
        help_text="A term for an appeal or a dispute that ends in an outage runs one working day more."
    )
    down_since = serializers.SerializerMethodField(
        help_text="Set if the platform was down when the gate closed."
    )
    blockers = serializers.SerializerMethodField(help_text="What still blocks publishing a draft.")
    series = serializers.UUIDField(source="occurrence.series_id", allow_null=True)
    shortfall_of = serializers.UUIDField(
        source="shortfall_of_id", allow_null=True, help_text="The auction that left this need uncovered."
    )
    shortfall_auctions = serializers.SerializerMethodField(
        help_text="Those announced for what this one left."
    )

    def get_shortfall_auctions(self, auction: Auction) -> list[UUID]:
        return list(auction.reruns.exclude(published_at=None).order_by("number").values_list("pk", flat=True))

    @extend_schema_field(InstantField(allow_null=True))
    def get_down_since(self, auction: Auction) -> str | None:
        since = outage_at_closure(auction, now=timezone.now())
        return instant_text(since) if since else None

    @extend_schema_field(FaultSerializer(many=True))
    def get_blockers(self, auction: Auction) -> list[dict[str, Any]]:
        return (
            []
            if auction.published_at
            else [fault.as_json() for fault in blockers(auction, now=timezone.now())]
        )


class CopiedNeedSerializer(serializers.Serializer):
    auction = serializers.UUIDField(help_text="The auction to copy from.")
    first_date = serializers.DateField()


class RepeatSerializer(serializers.Serializer):
    first_date = serializers.DateField()
    last_date = serializers.DateField(
        required=False,
        allow_null=True,
        help_text="By default as many days, or a whole decade or month again.",
    )


class CoalFindingSerializer(serializers.ModelSerializer):
    unit = serializers.SlugRelatedField("code", queryset=Unit.objects.all())

    class Meta:
        model = CoalFinding
        fields = ["unit", "grounds", "stock_days", "found_at"]
        read_only_fields = ["found_at"]
        extra_kwargs = {"grounds": {"max_length": 5000}, "stock_days": {"min_value": 0, "max_value": 365}}


class DetailsVersionSerializer(serializers.Serializer):
    number = serializers.IntegerField()
    reason = serializers.CharField(allow_blank=True)
    published_at = serializers.DateTimeField()
    document = serializers.DictField(help_text="As in the public record.")
