"""The review page, used as a browser without scripts would use it."""

import html
import re

from grader.web.review.app import Review
from tests.web.work import PIPE

TOKEN = {"token": "the-token"}


class Tab:
    """The page as a browser without scripts would use it."""

    def __init__(self, results):
        self.results = results
        self.client = Review(results, TOKEN["token"]).test_client()

    def get(self, path, **query):
        return self.client.get(path, query_string=TOKEN | query)

    def post(self, path, form):
        return self.client.post(path, query_string=TOKEN, data=form)

    def mark(self, key, step="k", was=None, experiment=PIPE, trial="", **fields):
        form = {f"was-{name}": (was or {}).get(name, "") for name in fields} | fields
        form |= {"experiment": experiment, "step": step, "trial": trial}
        return self.post(
            f"/work/{key}/mark", form | {"fingerprint": self.results.ledger.entry(key).automatic.fingerprint}
        )

    def preview(self, key):
        return self.get(f"/work/{key}/alike", experiment=PIPE, step="k").text

    def apply_to_the_same_slip(self, key, also=(), page=None):
        page = page or self.preview(key)
        ticked = re.findall(r'name="key" value="([^"]*)" checked', page)
        return self.post(f"/work/{key}/alike", hidden_in(page) | {"key": [*ticked, *also]})

    def press(self, key, words):
        """Submit the first form on the student's page that has these words."""
        forms = re.findall(
            r'(?s)<form [^>]*action="([^"?]*)[^>]*>(.*?)</form>', self.get(f"/work/{key}").text
        )
        path, form = next(found for found in forms if words in found[1])
        return self.post(path, hidden_in(form))


def hidden_in(page):
    found = re.findall(r'(?s)<input type="hidden" name="(.*?)" value="(.*?)">', page)
    return {name: html.unescape(value) for name, value in found}
