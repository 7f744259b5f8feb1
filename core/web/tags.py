"""Filters and tags that every template has without loading them."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

from django import template
from django.shortcuts import resolve_url
from django.template.base import NodeList, Parser, Token

from core.rules import codes, formats
from core.rules.amounts import mwh_text
from core.web.heat_map import HeatMap

register = template.Library()


def _filter(name: str, write: Callable[[Any], str]) -> None:
    register.filter(name, lambda value: "—" if value in (None, "") else write(value))


_filter("number", formats.number)
_filter("uah", formats.uah)
_filter("mwh", lambda watt_hours: formats.number(mwh_text(watt_hours)))
_filter("micro", lambda millionths: formats.figure(Fraction(millionths, 10**6)))
_filter("day", formats.day)
_filter("short_day", formats.short_day)
_filter("clock", formats.clock)
_filter("moment", formats.moment)
_filter("due", formats.due)
register.filter("code_label", codes.code_label)
register.filter("is_rnokpp", codes.is_rnokpp)
register.filter("href", resolve_url)
register.filter("href_for", lambda thing, reader: thing.url_for(reader))


@register.inclusion_tag("parts/chart.html")
def chart(spec: dict[str, Any], title: str) -> dict[str, Any]:
    """See static/js/charts.js for the spec. Put the same figures in a table nearby."""
    return {"spec": spec, "title": title}


@register.inclusion_tag("parts/heat_map.html")
def heat_map(built: HeatMap) -> dict[str, Any]:
    return {"map": built}


class _ZoneUnderstood(template.Node):
    def __init__(self, nodelist: NodeList) -> None:
        self.nodelist = nodelist

    def render(self, context: template.Context) -> str:
        with formats.zone_understood():
            return self.nodelist.render(context)


@register.tag
def zone_understood(parser: Parser, token: Token) -> template.Node:
    """Up to `{% endzone_understood %}`, times go without "Kyiv time"."""
    nodelist = parser.parse(["endzone_understood"])
    parser.delete_first_token()
    return _ZoneUnderstood(nodelist)
