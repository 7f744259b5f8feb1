from django.apps import AppConfig


class MonitoringConfig(AppConfig):
    name = "monitoring"

    def ready(self) -> None:
        from billing.cases.kinds import register
        from monitoring.acts.kinds import PayKind, PenaltyKind

        register(PayKind())
        register(PenaltyKind())
