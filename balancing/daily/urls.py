from django.urls import path

from balancing.daily import api, pages

api_routes = [path("settings/", api.SettingsEndpoint.as_view(), name="api-balancing-settings")]
page_routes = [path("settings/", pages.settings_page, name="balancing-settings")]
