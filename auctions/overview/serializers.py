from rest_framework import serializers
from rest_framework.serializers import CharField, DateField, IntegerField, UUIDField

from auctions.overview.scope import By
from core.api.fields import UahField


def _percent(text: str) -> CharField:
    return CharField(allow_null=True, help_text=f"{text} A decimal with one place.")


class AuctionFiguresSerializer(serializers.Serializer):
    id = UUIDField()
    number = CharField()
    title = CharField()
    cross_section_name = CharField(allow_null=True)
    first_date = DateField()
    last_date = DateField()
    need_mwh = IntegerField()
    offered_mwh = IntegerField()
    accepted_mwh = IntegerField()
    shortfall_mwh = IntegerField()
    bidders = IntegerField()
    weighted_price = UahField(allow_null=True)
    value = UahField()


class ProviderMonthSerializer(serializers.Serializer):
    month = DateField(help_text="Its first day.")
    provider = CharField()
    accepted_mwh = IntegerField()
    value = UahField()


class MarketSerializer(serializers.Serializer):
    auctions = AuctionFiguresSerializer(many=True)
    provider_months = ProviderMonthSerializer(many=True)


class _Days(serializers.Serializer):
    first_date = DateField()
    last_date = DateField()


class _Won(_Days):
    offered_mwh = IntegerField()
    accepted_mwh = IntegerField()
    weighted_price = UahField(allow_null=True)
    value = UahField(help_text="At the offered prices, without VAT.")


class MarketPeriodSerializer(_Won):
    need_mwh = IntegerField()
    shortfall_mwh = IntegerField()
    highest_price = UahField(allow_null=True, help_text="Of the dearest accepted step.")


class MarketShareSerializer(_Won):
    id = UUIDField(help_text="The provider's.")
    name = CharField()
    share_percent = _percent("Of all that was accepted.")
    win_percent = _percent("Of what it offered.")
    indispensable_hours = IntegerField(help_text="In which it offered, and its rivals less than the need.")


class AuctionShareSerializer(_Won):
    id = UUIDField(help_text="The auction's.")
    number = CharField()
    title = CharField()


class CompetitionPeriodSerializer(_Days):
    hhi = IntegerField(allow_null=True, help_text="Of providers' shares of the accepted MW·h, up to 10000.")
    largest_percent = _percent("The largest provider's share.")
    winners = IntegerField()
    need_mwh = IntegerField(source="period.need_mwh")
    offered_mwh = IntegerField(source="period.offered_mwh")
    offered_percent = CharField(source="period.offered_percent", allow_null=True, help_text="Of the need.")
    hours = IntegerField(source="period.hours", help_text="An hour counts in each auction that buys for it.")
    indispensable_hours = IntegerField(source="period.indispensable_hours")
    gas_price = UahField(
        allow_null=True, help_text="Weighted, of the awards that `cost_ceiling` is known for."
    )
    cost_ceiling = UahField(allow_null=True, help_text="Clause 7.4 for gas of 8,200 kcal/m³, at its caps.")


class _Scoped(serializers.Serializer):
    by = serializers.ChoiceField(By.values)


class MarketHistorySerializer(_Scoped):
    whole = MarketPeriodSerializer()
    periods = MarketPeriodSerializer(many=True)


class ProviderHistorySerializer(_Scoped):
    whole = MarketShareSerializer()
    periods = MarketShareSerializer(many=True)


class CompetitionSerializer(_Scoped):
    whole = CompetitionPeriodSerializer()
    periods = CompetitionPeriodSerializer(many=True)


class ScreenQuestionSerializer(serializers.Serializer):
    question = CharField()
    evidence = CharField()
    provider_ids = serializers.ListField(child=UUIDField())
    unit = CharField(allow_null=True)
    days = IntegerField()
    hours = IntegerField()
    example = CharField(help_text="What happened in the hour that the next four fields name.")
    auction_id = UUIDField()
    version = IntegerField()
    date = DateField()
    hour = IntegerField()
