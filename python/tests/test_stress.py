import pytest

from stress.campaign import run_case

#: The first cases of the campaign, and some that once failed for different reasons.
SEEDS = [*range(28), 53, 65, 69, 150, 162, 230, 748, 1513]


@pytest.mark.parametrize("seed", SEEDS)
def test_a_random_case_finishes_well(seed):
    assert run_case(seed).fault == ""
