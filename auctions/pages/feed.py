"""The public Atom feed of announcements, changes and results."""

from datetime import datetime
from html import escape
from typing import Any

from django.contrib.syndication.views import Feed
from django.urls import reverse, reverse_lazy
from django.utils.feedgenerator import Atom1Feed
from django.utils.translation import gettext_lazy as _

from auctions.awards.models import Result
from auctions.pages.news import NEWS
from core.audit.models import AuditEntry
from core.installation.models import OperatorProfile
from core.rules.printable import one_line, printable


class AuctionFeed(Feed):
    feed_type = Atom1Feed
    title = _("Replacement reserve auctions")
    link = reverse_lazy("auction-list")

    def author_name(self) -> str:
        return one_line(OperatorProfile.load().name) or "Rezerv"

    def items(self) -> list[tuple[AuditEntry, str]]:
        entries = list(AuditEntry.objects.filter(event__in=NEWS).order_by("-at", "-id")[:100])
        results = Result.objects.filter(pk__in=[entry.subject_id for entry in entries]).values_list(
            "pk", "auction"
        )
        links = {str(pk): reverse("results", args=[auction_id]) for pk, auction_id in results}
        return [
            (entry, links.get(entry.subject_id) or reverse("auction", args=[entry.subject_id]))
            for entry in entries
        ]

    def item_title(self, item: Any) -> str:
        return one_line(f"{item[0].label}: {item[0].subject_label}")

    def item_description(self, item: Any) -> str:
        # Readers take a summary as HTML.
        return escape(printable(item[0].reason))

    def item_link(self, item: Any) -> str:
        return item[1]

    def item_guid(self, item: Any) -> str:
        # Not the entry's own number, which grows with every bid.
        return f"urn:rezerv:{item[0].subject_id}:{item[0].event}:{item[0].at.timestamp():.6f}"

    def item_updateddate(self, item: Any) -> datetime:
        return item[0].at
