from django.apps import AppConfig


class BalancingConfig(AppConfig):
    name = "balancing"

    def ready(self) -> None:
        from balancing.acts.kinds import KINDS
        from balancing.parties.selectors import special_accounts
        from billing.bank.review import OTHER_ACCOUNTS
        from billing.cases.kinds import register

        for kind in KINDS:
            register(kind)
        OTHER_ACCOUNTS.append(special_accounts)
