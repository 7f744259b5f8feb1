from django.urls import path

from auctions.schedule import api, pages

urlpatterns = [
    path("schedule/", pages.schedule_page, name="schedule"),
    path("schedule.csv", pages.csv_download, name="schedule-csv"),
    path("schedule.xlsx", pages.workbook_download, name="schedule-xlsx"),
    path("schedule.pdf", pages.pdf_download, name="schedule-pdf"),
    path("api/v1/schedule/", api.ScheduleDays.as_view(), name="api-schedule"),
    path("api/v1/schedule.csv", api.ScheduleCsv.as_view(), name="api-schedule-csv"),
    path("api/v1/schedule.xlsx", api.ScheduleXlsx.as_view(), name="api-schedule-xlsx"),
    path("api/v1/schedule.pdf", api.SchedulePdf.as_view(), name="api-schedule-pdf"),
]
