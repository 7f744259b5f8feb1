from auctions.details.services import on_amendment, on_cancellation
from auctions.offers.entry.drafts import erase_drafts
from auctions.offers.services import void_unfit_offers

on_amendment(void_unfit_offers)
on_cancellation(erase_drafts)
