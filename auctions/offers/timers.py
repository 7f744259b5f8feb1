from auctions.details.services import on_amendment
from auctions.offers.services import void_unfit_offers

on_amendment(void_unfit_offers)
