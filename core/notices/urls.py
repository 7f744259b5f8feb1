from django.urls import path

from core.notices import api, pages

urlpatterns = [
    path("notices/", pages.notice_list, name="notice-list"),
    path("notices/<uuid:id>/", pages.open_notice, name="notice"),
    path("settings/mail/", pages.kept_mail, name="kept-mail"),
    path("api/v1/notices/", api.Notices.as_view(), name="api-notices"),
    path("api/v1/notices/read/", api.ReadNotices.as_view(), name="api-notices-read"),
    path("api/v1/mail/", api.Outbox.as_view(), name="api-kept-mail"),
]
