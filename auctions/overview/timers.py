from auctions.awards.binding import on_awards
from auctions.overview.summing import follow_results

on_awards(follow_results)
