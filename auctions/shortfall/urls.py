from django.urls import path

from auctions.shortfall import api, pages

urlpatterns = [
    path("auctions/<uuid:id>/shortfall/", pages.auction_again, name="shortfall"),
    path("auctions/<uuid:id>/shortfall/leave/", pages.leave, name="shortfall-leave"),
    path("api/v1/auctions/<uuid:id>/shortfall/", api.Shortfall.as_view(), name="api-shortfall"),
    path(
        "api/v1/auctions/<uuid:id>/shortfall/leave/", api.LeaveShortfall.as_view(), name="api-shortfall-leave"
    ),
]
