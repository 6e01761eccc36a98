import numpy as np
import pytest

from rangka.arrays import unique_rows


@pytest.mark.parametrize("count", [0, 1, 500])
def test_unique_rows_are_numpys(count):
    rows = np.random.default_rng(0).choice([-1.5, -0.0, 0.0, 2.0], (count, 3))
    distinct, inverse = unique_rows(rows)
    assert np.array_equal(distinct, np.unique(rows, axis=0))
    assert np.array_equal(distinct[inverse], rows)
