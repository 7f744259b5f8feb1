"""A sum as Ukrainian accounting documents spell it."""

from num2words import num2words


def sum_in_words(kopecks: int) -> str:
    # num2words takes an int as kopecks.
    words = num2words(kopecks, lang="uk", to="currency", currency="UAH", cents=False, separator="")
    return words.replace("'", "’").capitalize()
