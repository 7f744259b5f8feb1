from django.apps import AppConfig


class SettlementConfig(AppConfig):
    name = "settlement"

    def ready(self) -> None:
        from auctions.offers.entry.context import on_cost_prices
        from auctions.overview.cost_prices import source_of_ceilings
        from billing.cases.kinds import register
        from settlement.acts.kind import ReserveKind
        from settlement.cost_price.ceilings import cost_ceilings
        from settlement.cost_price.unit_estimates import cost_estimates

        register(ReserveKind())
        source_of_ceilings(cost_ceilings)
        on_cost_prices(cost_estimates)
