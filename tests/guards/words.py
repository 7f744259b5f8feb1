"""What the people of these tests type into every field of free text."""

MARKUP = "<zz zz=1>"


def words(word):
    """Wherever it is obeyed, it adds an element or an attribute `zz`, a formula, or a header `Zz`.

    It also has characters that XML forbids.
    """
    return f"=1+1;=2\"' zz=1 {MARKUP}&amp;\r\nZz: %s{{0}}\x0b\x01\uffff {word}"
