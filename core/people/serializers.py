from django.conf import settings
from rest_framework import serializers

from core.accounts.models import Company, Invitation, Token, User
from core.accounts.roles import Role


class OwnCompanySerializer(serializers.ModelSerializer):
    class Meta:
        model = Company
        fields = ["id", "name"]


class TokenSerializer(serializers.ModelSerializer):
    class Meta:
        model = Token
        fields = ["id", "name", "is_read_only", "created_at", "expires_at", "revoked_at"]
        read_only_fields = ["created_at", "revoked_at"]


class IssuedTokenSerializer(TokenSerializer):
    secret = serializers.CharField(help_text="Shown only here.")

    class Meta(TokenSerializer.Meta):
        fields = [*TokenSerializer.Meta.fields, "secret"]


class MeSerializer(serializers.Serializer):
    id = serializers.UUIDField(read_only=True)
    email = serializers.CharField(read_only=True)
    name = serializers.CharField(max_length=200)
    language = serializers.ChoiceField(settings.LANGUAGES)
    role = serializers.ChoiceField(Role.choices, read_only=True)
    company = OwnCompanySerializer(read_only=True, allow_null=True)
    permissions = serializers.SerializerMethodField()
    token = TokenSerializer(read_only=True, help_text="The one that this request came with.")

    def get_permissions(self, user: User) -> list[str]:
        return sorted(user.may)


class FeedAddressSerializer(serializers.Serializer):
    url = serializers.CharField()


class PersonSerializer(serializers.Serializer):
    id = serializers.UUIDField(read_only=True)
    email = serializers.CharField(read_only=True)
    name = serializers.CharField(read_only=True)
    role = serializers.ChoiceField(Role.choices)
    is_confirmed = serializers.BooleanField(read_only=True, help_text="The address is, so they can sign in.")
    has_second_factor = serializers.BooleanField(read_only=True)
    last_signed_in_at = serializers.DateTimeField(source="last_login", read_only=True, allow_null=True)


class RemovalSerializer(serializers.Serializer):
    reason = serializers.CharField(max_length=500, default="", allow_blank=True)


class InvitationSerializer(serializers.ModelSerializer):
    account = serializers.UUIDField(
        source="account_id", read_only=True, allow_null=True, help_text="For a recovery link."
    )

    class Meta:
        model = Invitation
        fields = ["id", "email", "role", "account", "created_at", "expires_at"]
        read_only_fields = ["created_at", "expires_at"]


class IssuedInvitationSerializer(InvitationSerializer):
    link = serializers.CharField(
        allow_null=True,
        help_text="Shown only here. Whoever has it gets the account. Null where it goes by mail alone.",
    )

    class Meta(InvitationSerializer.Meta):
        fields = [*InvitationSerializer.Meta.fields, "link"]
