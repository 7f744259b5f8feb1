from auctions.awards.binding import on_awards
from auctions.offers.entry.context import on_marginal_prices
from auctions.overview.selectors import recent_marginal_prices
from auctions.overview.summing import follow_results

on_awards(follow_results)
on_marginal_prices(recent_marginal_prices)
