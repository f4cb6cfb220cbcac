"""Follow the front page's links as a reader would, without a browser."""

import html
import re

NUMBER = re.compile(r"−?\d+(?:[.,]\d+)*%?")


def numbers_in(markup):
    return set(NUMBER.findall(html.unescape(re.sub("<[^>]*>", " ", markup))))


def findings_and_evidence(results):
    """For each finding of the front page: its link, its numbers, and the numbers where it lands."""
    front = (results / "index.html").read_text("utf-8")
    for card in re.findall(r'<article class="headline">(.*?)</article>', front, re.S):
        page, anchor, finding = re.search(r'href="(.*?)#(.*?)">(.*)', card, re.S).groups()
        text = (results / page).read_text("utf-8")
        landing = re.search(rf'<article class="result" id="{anchor}">.*?</article>', text, re.S)
        # The finding is repeated there, which is no evidence for it.
        evidence = re.sub(r'<div class="main-finding">.*?</div>', "", landing[0], flags=re.S)
        yield f"{page}#{anchor}", numbers_in(finding), numbers_in(evidence)
