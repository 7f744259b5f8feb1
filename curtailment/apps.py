from django.apps import AppConfig


class CurtailmentConfig(AppConfig):
    name = "curtailment"

    def ready(self) -> None:
        from billing.cases.kinds import register
        from curtailment.acts.kinds import CompensationKind, PenaltyKind

        register(CompensationKind())
        register(PenaltyKind())
