"""Landings and reductions under each option, with their precision."""

import pandas as pd

from fishmemo.analyses import anglers
from fishmemo.analyses.harvest.replay import Replay, Rules
from fishmemo.models import harvest, survey

# Options are estimated in batches of about this many values, to bound the memory.
_BATCH = 2_000_000


def estimate(
    replay: Replay,
    options: pd.DataFrame,
    release_mortality: float,
    level: float,
    dominance_limit: float,
) -> pd.DataFrame:
    """Landings and reductions for each `option` (its row's label), overall and by mode and wave."""
    replay.check_sizes(options)
    catch = replay.catch
    design = catch[["clusters", "party"]].assign(
        stratum=pd.factorize(catch["stratum"])[0], cluster=pd.factorize(catch["cluster"])[0]
    )
    before = catch["kept"] * replay.weights
    caught = before + catch["released"] * replay.weights
    kill = pd.Series(harvest.total_kill(before, caught, release_mortality))
    groups = anglers.groupings(catch, ["mode", "wave"])
    size, parts = max(1, _BATCH // len(catch)), []
    for start in range(0, len(options), size):
        after = pd.DataFrame(
            {
                row.Index: replay.weights
                * replay.landed(
                    Rules(row.bag_limit, row.min_size, row.max_size),
                    row.closure if pd.notna(row.closure) else None,
                )
                for row in options.iloc[start : start + size].itertuples()
            }
        )
        for by, key, rows in groups:
            if before[rows].sum() > 0:
                part = _estimates(
                    after.loc[rows],
                    before[rows],
                    kill[rows],
                    design.loc[rows],
                    release_mortality,
                    level,
                )
                parts.append(part.assign(by=by, group=key))
    table = pd.concat(parts).rename_axis("option").reset_index()
    table["flags"] = anglers.flags(table["pse"], table["largest"], dominance_limit)
    table["reduction_flags"] = anglers.flags(
        table["reduction_pse"], table["reduction_largest"], dominance_limit
    )
    return table.join(options, on="option")


def _estimates(
    after: pd.DataFrame,
    before: pd.Series,
    kill: pd.Series,
    design: pd.DataFrame,
    release_mortality: float,
    level: float,
) -> pd.DataFrame:
    saved = after.rsub(before, axis=0)
    landings = survey.total(after, design, level)
    cut = survey.share(saved, before, design, level)
    kill_cut = survey.share(saved * (1 - release_mortality), kill, design, level)
    columns: dict[str, pd.Series] = {}
    for name, part in (("landings", landings), ("reduction", cut), ("kill_reduction", kill_cut)):
        columns |= {
            name: part["estimate"],
            f"{name}_lower": part["lower"],
            f"{name}_upper": part["upper"],
        }
    return pd.DataFrame(columns).assign(
        net_reduction=cut["estimate"] * (1 - release_mortality),
        pse=anglers.relative_error(landings),
        largest=landings["largest"],
        reduction_pse=anglers.relative_error(cut),
        reduction_largest=cut["largest"],
        parties=[len(set(design["party"].to_numpy()[x > 1e-9])) for x in saved.to_numpy().T],
    )
