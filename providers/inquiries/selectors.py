from django.db.models import QuerySet

from core.accounts.models import User
from providers.inquiries.models import Inquiry


def inquiries_for(user: User) -> QuerySet[Inquiry]:
    rows = Inquiry.objects.select_related("provider", "deadline")
    return rows if user.is_operator else rows.filter(provider=user.company_id)
