import pytest

from stress.campaign import run_case


@pytest.mark.parametrize("seed", range(45))
def test_a_random_case_finishes_well(seed):
    assert run_case(seed).fault == ""
