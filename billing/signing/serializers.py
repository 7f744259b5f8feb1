from rest_framework import serializers


class ActWithdrawalSerializer(serializers.Serializer):
    reason = serializers.CharField(required=False, allow_blank=True, max_length=5000)


class ActQuestionSerializer(serializers.Serializer):
    question = serializers.CharField(max_length=5000)


class ActAnswerSerializer(serializers.Serializer):
    answer = serializers.CharField(max_length=5000)
    documents = serializers.ListField(child=serializers.FileField(), required=False)


class ActRefusalSerializer(serializers.Serializer):
    defects = serializers.ListField(child=serializers.CharField(max_length=2000), max_length=100)
