from uuid import UUID

from django.db.models import QuerySet
from django.http import Http404
from django.shortcuts import get_object_or_404

from core.accounts.models import User
from core.accounts.roles import Permission
from providers.signers.models import RegisteredSigner


def signers_of(provider_id: UUID | None) -> QuerySet[RegisteredSigner]:
    """None stands for the operator."""
    return RegisteredSigner.objects.filter(provider=provider_id).select_related("proof")


def signer_for(user: User, signer_id: UUID) -> RegisteredSigner:
    signer = get_object_or_404(RegisteredSigner, pk=signer_id)
    if not user.is_party(signer.provider_id):
        raise Http404
    return signer


def may_register(user: User, provider_id: UUID | None) -> bool:
    if provider_id is None:
        return user.can(Permission.ADMINISTER)
    return user.can(Permission.MANAGE_COMPANY) and user.company_id == provider_id
