"""The private names of numba that we use. A failure here names the one that an upgrade moved."""

import pkgutil
import re
from pathlib import Path

import numba
import numpy as np
import pytest
from numba.core import caching

from cmsc_core._kernels import lanes

ROOT = Path(__file__).parents[2]


def double(x):
    return 2 * x


@pytest.mark.parametrize(
    "name",
    [
        "numba.core.caching:FunctionCache._index_key",
        "numba.core.caching:FunctionCache.cache_path",
        "numba.core.serialize:dumps",
        "numba.core.cgutils:get_or_insert_function",
        "numba.core.base:BaseContext.make_array",
        "numba.core.base:BaseContext.get_dummy_value",
        "numba.core.dispatcher:Dispatcher._compile_for_args",
    ],
)
def test_the_name_exists(name):
    assert pkgutil.resolve_name(name)


def test_a_call_with_new_types_runs_what_compile_for_args_returns():
    dispatcher = numba.njit(double)
    dispatcher._compile_for_args = lambda x: lambda x: "stood in"
    assert dispatcher(1) == "stood in"


def test_a_dispatchers_cache_loads_and_saves_through_its_cache_file():
    calls = []

    class Files:
        def load(self, key):
            calls.append(key)

        def save(self, key, code):
            calls.append(key)

    dispatcher = numba.njit(double)
    dispatcher._cache = caching.FunctionCache(double)
    dispatcher._cache._cache_file = Files()
    dispatcher(1)
    types = (numba.int64,)
    key = dispatcher._cache._index_key(types, dispatcher.targetctx.codegen())
    assert calls == [key, key]
    assert (key[0], len(key)) == (types, 3)


def test_the_option_nrt_turns_reference_counting_off():
    with pytest.raises(numba.NumbaError, match="NRT"):
        numba.njit(_nrt=False)(lambda: np.zeros(1))()


def mixed(table, whole):
    a, b = lanes.load(table, 0), lanes.load(table, 1)
    chosen = lanes.replaced(lanes.lesser(a, b), a < 0.5, lanes.greater(a * b, 0.1))
    lanes.store(table, 0, lanes.from_bits(lanes.as_bits(lanes.root(chosen + a - 0.0)) & -256))
    narrow = lanes.multiply_add(lanes.narrowed(a), 2.0, lanes.narrowed(lanes.spread(1.0)))
    return lanes.lane_sum(narrow), lanes.any_lane(a == b), lanes.least(lanes.load(whole, 0) | 1)


def test_lanes_compile_to_what_their_numpy_forms_say():
    tables = np.tile(np.random.default_rng(0).random((2, lanes.WIDTH)), (2, 1, 1))
    whole = np.arange(lanes.WIDTH)[None] * -3
    assert numba.njit(mixed)(tables[0], whole) == mixed(tables[1], whole)
    assert np.array_equal(*tables)


def test_only_the_kernels_package_imports_numba():
    sources = [path for path in ROOT.glob("cmsc_*/**/*.py") if path.parent.name != "_kernels"]
    imports = re.compile(r"^\s*(from|import) (numba|llvmlite)", re.M)
    assert [path for path in sources if imports.search(path.read_text("utf-8"))] == []
