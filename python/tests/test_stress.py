import pytest

from stress.campaign import run_case
from stress.steady import check_network

HARD = {
    138: "a climb whose holdup swings with its own weight",
    1466: "a junction that is drawn nearly empty",
    1715: "black oil whose gas cools below 200 K",
    2894: "a falling film in a very tall cell",
    5333: "pressure spikes in a live oil",
    50351: "liquid that weighs more than its cell's pressure",
}


@pytest.mark.parametrize("seed", [*range(45), *HARD])
def test_a_random_case_finishes_well(seed):
    assert run_case(seed).fault == "", HARD.get(seed)


def test_a_junction_that_live_oil_flashes_into_keeps_its_contents():
    # Its pressure swung from vacuum to 330 bara when each step flushed it many times.
    assert run_case(60470).fault == ""


def test_gas_that_expands_from_cell_to_cell_keeps_a_long_step():
    # A blowdown, whose gas outruns the design speed a few times over.
    assert run_case(626).effort < 15


HARD_NETWORKS = {
    510: "a first guess that needs less than no pressure",
    561: "a dead well whose top cell is at its bubble point",
    613: "the same, where the weight jumps",
}


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("seed", HARD_NETWORKS)
def test_a_hard_network_finds_its_steady_state(seed):
    assert check_network(seed) is None, HARD_NETWORKS[seed]
