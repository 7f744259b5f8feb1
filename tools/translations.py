"""The Ukrainian catalogue, kept as one .po file for each subject under locale/uk/.

python -m tools.translations compile          merge them into the file that Django reads
python -m tools.translations check [PATH…]    print missing entries, ready to fill in; needs xgettext
"""

import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import polib

ROOT = Path(__file__).resolve().parent.parent
CATALOGUE = ROOT / "locale" / "uk"
SOURCES = (
    "config",
    "settlement",
    "balancing",
    "curtailment",
    "monitoring",
    "auctions",
    "billing",
    "providers",
    "core",
    "templates",
)
PLACEHOLDER = re.compile(r"%(?:\(\w+\))?[sd]")
METADATA = {
    "Content-Type": "text/plain; charset=UTF-8",
    "Language": "uk",
    "Plural-Forms": "nplurals=3; plural=(n%10==1 && n%100!=11 ? 0 : "
    "n%10>=2 && n%10<=4 && (n%100<10 || n%100>=20) ? 1 : 2);",
}


def translated() -> list[tuple[str, polib.POEntry]]:
    files = sorted(CATALOGUE.glob("*.po"))
    return [(file.name, entry) for file in files for entry in polib.pofile(str(file)) if entry.translated()]


def compile_catalogue() -> None:
    merged = polib.POFile()
    merged.metadata = METADATA
    merged.extend({entry.msgid_with_context: entry for _, entry in translated()}.values())
    target = CATALOGUE / "LC_MESSAGES" / "django.mo"
    target.parent.mkdir(parents=True, exist_ok=True)
    partial = target.with_suffix(f".{os.getpid()}.mo")
    merged.save_as_mofile(str(partial))
    partial.replace(target)


def used(paths: list[str]) -> polib.POFile:
    from django.utils.translation.template import templatize

    files = [file for path in paths for file in (ROOT / path, *(ROOT / path).rglob("*"))]
    with tempfile.TemporaryDirectory() as folder:
        names = []
        for number, file in enumerate(sorted(f for f in files if f.suffix in (".py", ".html", ".txt"))):
            text = file.read_text(encoding="utf-8")
            names.append(f"{number}.py")
            Path(folder, names[-1]).write_text(text if file.suffix == ".py" else templatize(text), "utf-8")
        keywords = [
            "gettext_noop",
            "gettext_lazy",
            "ngettext_lazy:1,2",
            "pgettext:1c,2",
            "pgettext_lazy:1c,2",
        ]
        command = ["xgettext", "-LPython", "--from-code=UTF-8", "--no-location", "--force-po", "-o-"]
        command += [f"--keyword={keyword}" for keyword in keywords]
        output = subprocess.run([*command, *names], cwd=folder, capture_output=True, check=True).stdout
    return polib.pofile(output.decode().replace("charset=CHARSET", "charset=UTF-8"))


def check(paths: list[str]) -> list[str]:
    """What is missing; and, over the whole project, what is unused, repeated or has other placeholders."""
    entries, wanted = translated(), used(paths or list(SOURCES))
    known = {entry.msgid_with_context for _, entry in entries}
    problems = []
    for entry in wanted:
        if entry.msgid_with_context not in known:
            entry.flags = []
            problems.append(entry.__unicode__(wrapwidth=0))
    unclaimed = {entry.msgid_with_context for entry in wanted}
    for name, entry in [] if paths else entries:
        if entry.msgid_with_context not in unclaimed:
            problems.append(f"# {name}: unused, or translated twice: {entry.msgid}")
        unclaimed.discard(entry.msgid_with_context)
        if entry.msgstr and sorted(PLACEHOLDER.findall(entry.msgstr)) != sorted(
            PLACEHOLDER.findall(entry.msgid)
        ):
            problems.append(f"# {name}: the placeholders differ: {entry.msgid}")
    return problems


if __name__ == "__main__":
    if sys.argv[1:] == ["compile"]:
        compile_catalogue()
    elif sys.argv[1:2] == ["check"]:
        sys.exit("\n".join(check(sys.argv[2:])) or None)
    else:
        sys.exit(__doc__)
