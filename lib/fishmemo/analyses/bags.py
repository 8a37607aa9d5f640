"""Whether the records bear out the bag limit that is said to be in force."""

import pandas as pd

from fishmemo.formats import counted, percent

# Counts may be written as rounded fractions.
_PLACES = 4
# More of the fish than this, kept beyond the bag, is more than cheating usually explains.
_BEYOND = 0.05
_PILE = 10


def contradiction(catch: pd.DataFrame, bag: int | None) -> str:
    """Markdown that warns if the fish kept do not fit today's bag; else "".

    Under a bag that binds, parties pile up at it and few pass it.
    """
    by_party = catch[catch["counted"] > 0].groupby("party")
    fish, people = by_party["counted"].sum(), by_party["anglers"].first()
    if bag is None or fish.empty:
        return ""
    each = (fish / people).round(_PLACES).to_numpy()
    at, over = int((each == bag).sum()), int((each > bag).sum())
    beyond = (fish - bag * people).clip(lower=0).sum() / fish.sum()
    warning = f"**The records contradict a current bag of {bag}.**"
    if beyond > _BEYOND or over > max(at, _PILE / 2):
        return (
            f"{warning} Of the parties sampled, {at:,} kept exactly that and {over:,} kept more, "
            f"with {percent(beyond, 0)} of the fish beyond it. Another bag may have held in some "
            "years or places."
        )
    for lower in range(bag - 1, 0, -1):
        piled, more = int((each == lower).sum()), int((each > lower).sum())
        # Counts that merely thin out would have many more at one fish fewer.
        stands_out = piled > int((each == lower - 1).sum()) / 2 + (lower == 1) * 20 * more
        if piled >= max(_PILE, 10 * more) and stands_out:
            return (
                f"{warning} The catches pile up at {lower} for each angler: "
                f"{counted(piled, 'party', 'parties')} kept exactly that, and {more:,} kept more."
            )
    return ""
