"""Moved to `billing.rules.words`. These names stay for programs that import them."""

from billing.rules.words import sum_in_words as sum_in_words
