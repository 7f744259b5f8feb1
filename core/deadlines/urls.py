from django.urls import path

from core.deadlines import api, pages

urlpatterns = [
    path("settings/calendar/", pages.show_calendar, name="calendar"),
    path("settings/calendar/holidays/", pages.set_holidays, name="calendar-holidays"),
    path("settings/calendar/martial-law/", pages.set_martial_law, name="calendar-martial-law"),
    path("settings/calendar/days/new/", pages.add_day, name="calendar-day-new"),
    path("settings/calendar/days/<uuid:id>/remove/", pages.remove_day, name="calendar-day-remove"),
    path("feeds/<uuid:id>/<slug:secret>/deadlines.ics", pages.calendar_feed, name="calendar-feed"),
    path("api/v1/deadlines/", api.Deadlines.as_view(), name="api-deadlines"),
    path("api/v1/calendar/", api.Calendar.as_view(), name="api-calendar"),
    path("api/v1/calendar/martial-law/", api.MartialLaw.as_view(), name="api-calendar-martial-law"),
    path("api/v1/calendar/days/", api.Days.as_view(), name="api-calendar-days"),
    path("api/v1/calendar/days/<uuid:id>/", api.Day.as_view(), name="api-calendar-day"),
]
