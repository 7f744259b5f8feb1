from django.db import models


class StoredAnswer(models.Model):
    """The answer to a request that came with an Idempotency-Key. Nothing of either is kept in the clear."""

    key_tag = models.CharField(primary_key=True, max_length=64)
    request_tag = models.CharField(max_length=64)
    sealed = models.BinaryField()
    created_at = models.DateTimeField(db_index=True)

    def __str__(self) -> str:
        return self.key_tag
