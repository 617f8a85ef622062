"""The rules as a Great Expectations suite, validated in memory with no network."""

import os
import warnings
from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from panelbench.mechanics.arrays import Index
from panelbench.typed_columns.rules import Rule


@cache
def _batch_definition() -> Any:
    os.environ["GX_ANALYTICS_ENABLED"] = "false"
    import great_expectations as gx
    from great_expectations.data_context.types.base import (
        DataContextConfig,
        InMemoryStoreBackendDefaults,
        ProgressBarsConfig,
    )

    config = DataContextConfig(
        store_backend_defaults=InMemoryStoreBackendDefaults(init_temp_docs_sites=False),
        analytics_enabled=False,
        progress_bars=ProgressBarsConfig(globally=False),
    )
    context = gx.get_context(project_config=config, mode="ephemeral")
    return (
        context.data_sources.add_pandas("panelbench")
        .add_dataframe_asset("table")
        .add_batch_definition_whole_dataframe("all")
    )


def suite_of(table: str, rules: Sequence[Rule]) -> Any:
    """The suite for a frame that has each rule's subject as the column `<number> <the rule's column>`."""
    import great_expectations as gx

    return gx.ExpectationSuite(
        name=table, expectations=[_expectation(number, rule) for number, rule in enumerate(rules)]
    )


def _expectation(number: int, rule: Rule) -> Any:
    import great_expectations.expectations as gxe

    common = {"column": f"{number} {rule.column}", "meta": {"rule": number}}
    match rule.test:
        case "between":
            # Both bounds are finite, since a check with one bound passes an infinite value.
            low, high = np.nan_to_num(rule.bounds).tolist()
            return gxe.ExpectColumnValuesToBeBetween(min_value=low, max_value=high, **common)
        case "one_of":
            return gxe.ExpectColumnValuesToBeInSet(value_set=list(rule.allowed) or [""], **common)
        case "present":
            return gxe.ExpectColumnValuesToNotBeNull(**common)
        case "absent":
            return gxe.ExpectColumnValuesToBeNull(**common)
    return gxe.ExpectColumnValuesToBeUnique(**common)


def evaluate_with_gx(table: str, rules: Sequence[Rule]) -> list[Index]:
    """The evaluator of `ingest` and `check`: one validation for all of a table's rules."""
    subjects = pd.DataFrame({f"{n} {rule.column}": rule.subject.reset_index(drop=True) for n, rule in enumerate(rules)})
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # Its own deprecations are no news for the user.
        batch = _batch_definition().get_batch({"dataframe": subjects})
        form = {"result_format": "COMPLETE", "partial_unexpected_count": 0, "return_unexpected_index_query": False}
        outcome = batch.validate(suite_of(table, rules), result_format=form)
    broken = {}
    for result in outcome.results:  # They come in any order.
        number, rows = result.expectation_config.meta["rule"], result.result.get("unexpected_index_list") or []
        if not result.success and not rows:
            raise RuntimeError(f"{table}.{rules[number].column} could not be validated: {result.exception_info}")
        broken[number] = np.array(sorted(rows), dtype=np.intp)
    return [broken[number] for number in range(len(rules))]
