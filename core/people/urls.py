from allauth.account.urls import urlpatterns as allauth_patterns
from django.urls import include, path

from core.people import api, member_pages, pages

# An account has one address for good, always has a password, and is never opened by a mailed code.
_UNUSED = {
    "account_email",
    "account_set_password",
    "account_confirm_login_code",
    "account_request_reauthentication_code",
    "account_confirm_reauthentication_code",
}

urlpatterns = [
    path("accounts/", include([route for route in allauth_patterns if route.name not in _UNUSED])),
    path("accounts/2fa/", include("allauth.mfa.urls")),
    path("accounts/invitations/<slug:secret>/", member_pages.follow_link, name="invitation"),
    path("account/", pages.account, name="account"),
    path("account/calendar-feed/", pages.reset_feed, name="calendar-feed-reset"),
    path("account/tokens/", pages.token_list, name="token-list"),
    path("account/tokens/new/", pages.new_token, name="token-new"),
    path("account/tokens/<uuid:id>/revoke/", pages.revoke_token, name="token-revoke"),
    path("colleagues/", member_pages.colleagues, name="colleagues"),
    path("settings/staff/", member_pages.staff, name="staff"),
    path("people/invite/", member_pages.invite, name="person-invite"),
    path(
        "people/invitations/<uuid:id>/withdraw/", member_pages.withdraw_invitation, name="invitation-withdraw"
    ),
    path("people/<uuid:id>/role/", member_pages.change_role, name="person-role"),
    path("people/<uuid:id>/remove/", member_pages.remove, name="person-remove"),
    path("people/<uuid:id>/recovery/", member_pages.offer_recovery, name="person-recovery"),
    path("api/v1/me/", api.Me.as_view(), name="api-me"),
    path("api/v1/me/calendar-feed/", api.FeedAddress.as_view(), name="api-calendar-feed"),
    path("api/v1/tokens/", api.Tokens.as_view(), name="api-tokens"),
    path("api/v1/tokens/<uuid:id>/", api.OneToken.as_view(), name="api-token"),
    path("api/v1/people/", api.People.as_view(), name="api-people"),
    path("api/v1/people/<uuid:id>/", api.Person.as_view(), name="api-person"),
    path("api/v1/people/<uuid:id>/recovery/", api.Recovery.as_view(), name="api-person-recovery"),
    path("api/v1/invitations/", api.Invitations.as_view(), name="api-invitations"),
    path("api/v1/invitations/<uuid:id>/", api.OneInvitation.as_view(), name="api-invitation"),
]
