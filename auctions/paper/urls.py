from django.urls import URLPattern, URLResolver, include, path

from auctions.paper import api, pages

envelope_pages = [
    path("", pages.envelope_page, name="envelope"),
    path("take-back/", pages.take_back, name="envelope-take-back"),
    path("open/", pages.open_envelope, name="envelope-open"),
    path("enter/", pages.enter, name="envelope-enter"),
    path("reject/", pages.reject, name="envelope-reject"),
]

desk_pages: list[URLPattern | URLResolver] = [
    path("envelopes/", pages.desk_page, name="paper-desk"),
    path("envelopes/<uuid:envelope_id>/", include(envelope_pages)),
    path("representatives/new/", pages.new_representative, name="representative-new"),
    path("representatives/<uuid:representative_id>/envelope/", pages.new_envelope, name="envelope-new"),
    path("opening/recording/", pages.new_recording, name="recording-new"),
    path("opening/finish/", pages.finish, name="opening-finish"),
]

envelope_api = [
    path("take-back/", api.TakeBack.as_view(), name="api-envelope-take-back"),
    path("open/", api.Open.as_view(), name="api-envelope-open"),
    path("sheet/", api.SheetContent.as_view(), name="api-envelope-sheet"),
    path("confirm/", api.Confirm.as_view(), name="api-envelope-confirm"),
    path("reject/", api.Reject.as_view(), name="api-envelope-reject"),
]

desk_api: list[URLPattern | URLResolver] = [
    path("representatives/", api.Representatives.as_view(), name="api-representatives"),
    path("envelopes/", api.Envelopes.as_view(), name="api-envelopes"),
    path("envelopes/<uuid:envelope_id>/", include(envelope_api)),
    path("opening/", api.OpeningProgress.as_view(), name="api-opening"),
    path("opening/recordings/", api.Recordings.as_view(), name="api-recordings"),
]

urlpatterns = [
    path("auctions/<uuid:id>/", include(desk_pages)),
    path("api/v1/auctions/<uuid:id>/", include(desk_api)),
]
