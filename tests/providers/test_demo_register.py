from config.demo.market import Market
from config.demo.providers import add_providers
from core.accounts.roles import Role
from providers.admission.models import CrossSection
from providers.admission.selectors import contracted_gas_m3
from providers.applications.models import OPEN, Application
from providers.register.selectors import declarations_at
from tests.support.cast import MONDAY


def test_the_demo_has_five_providers_able_to_offer_and_two_applications_under_way(registrar):
    market = Market(now=MONDAY, staff={Role.REGISTRAR: registrar})
    add_providers(market)

    declared = declarations_at(market.founded_at)
    assert [[unit.code for unit in provider.units.all()] for provider in market.admins] == [
        ["ZORIA-1", "ZORIA-2"],
        ["LELEKA"],
        ["VESELKA-1", "VESELKA-2"],
        ["KALYNA"],
        ["BARVINOK"],
    ]
    assert {provider.standing for provider in market.admins} == {"registered"}
    assert {declaration.standing for declaration in declared.values()} == {"registered"}
    assert all(admin.company_id == provider.pk for provider, admin in market.admins.items())
    assert (
        len(
            contracted_gas_m3(declared, first_date=market.day(-120), last_date=market.day(365), at=market.now)
        )
        == 7
    )
    assert CrossSection.objects.get().units.count() == 3
    assert {each.stage for each in Application.objects.filter(stage__in=OPEN)} == {"submitted", "returned"}
