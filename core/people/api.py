from typing import Any
from uuid import UUID

from django.shortcuts import get_object_or_404
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework.response import Response

from core.accounts.models import Invitation, User
from core.accounts.roles import SIGNED_IN, Permission
from core.accounts.selectors import invitations_of, team_of
from core.api.endpoint import ApiRequest, Endpoint
from core.deadlines import feed
from core.people import invitations, members, serializers
from core.people.services import update_account
from core.people.tokens import request_token, revoke_tokens


class Me(Endpoint):
    access = {"GET": SIGNED_IN, "PATCH": SIGNED_IN}
    serializer_class = serializers.MeSerializer

    def get(self, request: ApiRequest) -> Response:
        """Whose token this is, and what it may do."""
        me: Any = request.user
        me.token = request.auth
        return Response(self.get_serializer(me).data)

    def patch(self, request: ApiRequest) -> Response:
        """Change your name, or the language of your mail."""
        user, changes = request.user, self.parse(self.serializer_class, partial=True)
        update_account(
            user=user, now=timezone.now(), **{"name": user.name, "language": user.language, **changes}
        )
        return self.get(request)


class FeedAddress(Endpoint):
    access = {"POST": SIGNED_IN}

    @extend_schema(request=None, responses=serializers.FeedAddressSerializer)
    def post(self, request: ApiRequest) -> Response:
        """Replace the private address of your iCalendar feed, and get the new one."""
        feed.reset_address(user=request.user, now=timezone.now())
        return Response({"url": feed.address_for(request.user)})


class Tokens(Endpoint):
    access = {"GET": SIGNED_IN, "POST": SIGNED_IN}
    serializer_class = serializers.TokenSerializer

    @extend_schema(responses=serializers.TokenSerializer(many=True))
    def get(self, request: ApiRequest) -> Response:
        """Your tokens, newest first."""
        return self.paged(request.user.tokens.order_by("-created_at", "name"))

    @extend_schema(responses={201: serializers.IssuedTokenSerializer})
    def post(self, request: ApiRequest) -> Response:
        """Issue a token. It can't outlive the one that you call with, and is revoked with it."""
        data = {"is_read_only": False, "parent": request.auth, **self.parse(self.serializer_class)}
        token, secret = request_token(user=request.user, now=timezone.now(), **data)
        return Response({**self.get_serializer(token).data, "secret": secret}, status=201)


class OneToken(Endpoint):
    access = {"DELETE": SIGNED_IN}

    @extend_schema(responses={204: None})
    def delete(self, request: ApiRequest, id: UUID) -> Response:
        """Revoke a token, and those that were issued with it."""
        token = get_object_or_404(request.user.tokens, pk=id)
        revoke_tokens(user=request.user, only=token, actor=request.user, now=timezone.now())
        return Response(status=204)


class People(Endpoint):
    access = {"GET": Permission.SEE_CASES}
    serializer_class = serializers.PersonSerializer

    @extend_schema(responses=serializers.PersonSerializer(many=True))
    def get(self, request: ApiRequest) -> Response:
        """Your company's people or, for the operator's staff, the staff."""
        return self.paged(team_of(request.user))


class _ForAdministrators(Endpoint):
    """For a company's administrator and the operator's, each over its own team."""

    def check_permissions(self, request: Any) -> None:
        super().check_permissions(request)
        members.require_manager(request.user)


def _colleague(request: ApiRequest, id: UUID) -> User:
    return get_object_or_404(team_of(request.user), pk=id)


def _with_link(invitation: Invitation, link: str | None) -> Response:
    return Response({**serializers.InvitationSerializer(invitation).data, "link": link}, status=201)


class Person(_ForAdministrators):
    access = {"PUT": Permission.SEE_CASES, "DELETE": Permission.SEE_CASES}
    serializer_class = serializers.PersonSerializer

    def put(self, request: ApiRequest, id: UUID) -> Response:
        """As an administrator, change a colleague's role."""
        person, role = _colleague(request, id), self.parse(self.serializer_class)["role"]
        members.change_role(person=person, role=role, actor=request.user, now=timezone.now())
        return Response(self.get_serializer(person).data)

    @extend_schema(parameters=[serializers.RemovalSerializer], responses={204: None})
    def delete(self, request: ApiRequest, id: UUID) -> Response:
        """As an administrator, remove a colleague. Their sign-ins and tokens end at once."""
        reason = self.parse_query(serializers.RemovalSerializer)["reason"]
        members.remove_person(
            person=_colleague(request, id), actor=request.user, now=timezone.now(), reason=reason
        )
        return Response(status=204)


class Recovery(_ForAdministrators):
    access = {"POST": Permission.SEE_CASES}

    @extend_schema(request=None, responses={201: serializers.IssuedInvitationSerializer})
    def post(self, request: ApiRequest, id: UUID) -> Response:
        """As an administrator, issue a link that lets a colleague replace a lost password and factors."""
        person = _colleague(request, id)
        return _with_link(*invitations.offer_recovery(person=person, actor=request.user, now=timezone.now()))


class Invitations(_ForAdministrators):
    access = {"GET": Permission.SEE_CASES, "POST": Permission.SEE_CASES}
    serializer_class = serializers.InvitationSerializer

    @extend_schema(responses=serializers.InvitationSerializer(many=True))
    def get(self, request: ApiRequest) -> Response:
        """As an administrator, list the invitations and recovery links that still work."""
        return self.paged(invitations_of(request.user, now=timezone.now()))

    @extend_schema(responses={201: serializers.IssuedInvitationSerializer})
    def post(self, request: ApiRequest) -> Response:
        """As an administrator, invite a colleague."""
        data = self.parse(self.serializer_class)
        return _with_link(*invitations.invite(actor=request.user, now=timezone.now(), **data))


class OneInvitation(_ForAdministrators):
    access = {"DELETE": Permission.SEE_CASES}

    @extend_schema(responses={204: None})
    def delete(self, request: ApiRequest, id: UUID) -> Response:
        """As an administrator, withdraw an invitation or a recovery link."""
        now = timezone.now()
        invitation = get_object_or_404(invitations_of(request.user, now=now), pk=id)
        invitations.withdraw_invitation(invitation=invitation, actor=request.user, now=now)
        return Response(status=204)
