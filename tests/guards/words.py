"""What the people of these tests type into every field of free text."""

MARKUP = "<zz zz=1>"


def words(word):
    """Wherever it is obeyed, it adds an element or an attribute `zz`, a formula, or a header `Zz`."""
    return f"=1+1;=2\"' zz=1 {MARKUP}&amp;\r\nZz: %s{{0}} {word}"
