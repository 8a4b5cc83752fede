"""What a deck's streams, machines, controllers and pigs become, or else is said."""

import warnings

import numpy as np
import pytest

import twofluid as tf

AREA = np.pi / 4 * 0.2**2
OIL = tf.Fluid.black_oil(35, 0.75, 100, water_cut=0.2)
LIQUID = tf.Fluid.simple(liquid=tf.Liquid(1000, 1e-3))
SOURCE = "SOURCE LABEL=S, PIPE=A, SECTION=1, TEMPERATURE=40 C, MASSFLOW=10 kg/s"
DECK = """
OPTIONS TEMPERATURE=ADIABATIC
INTEGRATION ENDTIME=10 M
{top}
NETWORKCOMPONENT TYPE=FLOWPATH, TAG=F
 PARAMETERS LABEL=LINE
 PIPE LABEL=A, LENGTH=100 m, ELEVATION=0 m, DIAMETER=0.2 m, ROUGHNESS=0 m, NSEGMENT=5
 PIPE LABEL=B, LENGTH=100 m, ELEVATION=0 m, NSEGMENT=5
 {body}
ENDNETWORKCOMPONENT
NETWORKCOMPONENT TYPE=NODE, TAG=IN
 PARAMETERS TYPE={inlet}
ENDNETWORKCOMPONENT
NETWORKCOMPONENT TYPE=NODE, TAG=OUT
 PARAMETERS TYPE=PRESSURE, PRESSURE=30 bara, TEMPERATURE=40 C
ENDNETWORKCOMPONENT
CONNECTION TERMINALS = (F INLET, IN FLOWTERM_1)
CONNECTION TERMINALS = (F OUTLET, OUT FLOWTERM_1)
ENDCASE
"""
OPEN = "PRESSURE, PRESSURE=30 bara, TEMPERATURE=40 C"

pytestmark = [
    pytest.mark.filterwarnings("error:THIS IS A DIFFERENT CASE"),
    pytest.mark.filterwarnings("ignore:.*idle parts"),
]


@pytest.fixture
def deck(tmp_path):
    def read(body, top="", inlet="CLOSED", fluid=OIL, text=DECK):
        (tmp_path / "a.key").write_text(text.format(body=body, top=top, inlet=inlet))
        return tf.read_olga(tmp_path / "a.key", fluid)

    return read


def entering(model):
    state = model.steady()
    state = state["LINE"] if isinstance(model, tf.Network) else state
    return np.array([state.get(f"inlet_{x}_rate") for x in ("gas", "oil", "water")])


def controller(kind, keys, port, sensor=""):
    measured = f"CONNECTION TERMINALS = (F {sensor}@OUTSIG_1, C MEASRD)" * bool(sensor)
    return (
        f"NETWORKCOMPONENT TYPE={kind}CONTROLLER, TAG=C\nPARAMETERS {keys}\n"
        f"ENDNETWORKCOMPONENT\nCONNECTION TERMINALS = (C CONTR_1, F {port})\n{measured}"
    )


def test_the_gas_fraction_is_a_share_of_gas_and_oil(deck):
    shares = "GASFRACTION=0.25 -, TOTALWATERFRACTION=60 %"
    assert entering(deck(f"{SOURCE}, {shares}")) == pytest.approx([1, 3, 6], rel=1e-3)
    rates = entering(deck("", inlet=f"{OPEN.replace('30', '30.05')}, {shares}"))
    assert rates / rates.sum() == pytest.approx([0.1, 0.3, 0.6], rel=1e-2)
    assert entering(deck(f"{SOURCE}, WATERFRACTION=0.5"))[2] == pytest.approx(
        5, rel=1e-3
    )


def test_a_black_oil_feed_by_its_standard_rate(deck):
    feeds = """OPTIONS COMPOSITIONAL=BLACKOIL
    BLACKOILCOMPONENT LABEL=o, TYPE=OIL, OILSPECIFICGRAVITY=0.85
    BLACKOILCOMPONENT LABEL=g, TYPE=GAS, GASSPECIFICGRAVITY=0.7
    BLACKOILFEED LABEL=dry, OILCOMPONENT=o, GASCOMPONENT=g, GOR=0 Sm3/Sm3
    BLACKOILFEED LABEL=wet, OILCOMPONENT=o, GASCOMPONENT=g, GOR=80, WATERCUT=50 %"""
    source = "SOURCE PIPE=A, SECTION=1, FEEDNAME=wet, FEEDSTDFLOW=864 Sm3/d, PHASE=OIL"
    right = 0.01 * (849 + 999 + 80 * 0.7 * 1.225)
    assert entering(deck(source, feeds, fluid=None)).sum() == pytest.approx(right, 2e-3)
    source = "SOURCE PIPE=A, SECTION=1, STDFLOWRATE=1728 Sm3/d, GOR=80, WATERCUT=0.5"
    fluid = tf.Fluid.black_oil(141.5 / 0.85 - 131.5, 0.7, 300)
    assert entering(deck(source, fluid=fluid)).sum() == pytest.approx(right, 2e-3)


def test_sources_whose_mixtures_differ_and_change(deck):
    net = deck(
        """SOURCE PIPE=A, SECTION=1, STDFLOWRATE=864 Sm3/d, PHASE=OIL, GOR=50, \\
            TIME=(0, 1) M, WATERCUT=(0, 50) %
        SOURCE PIPE=B, SECTION=1, STDFLOWRATE=432 Sm3/d, PHASE=OIL, GOR=200,
            WATERCUT=0"""
    )
    run = net.transient("10 min", "1 min")["LINE"]
    oil, gas = 999 * 141.5 / 166.5, 0.75 * 1.225
    dry = 0.01 * (oil + 50 * gas) + 0.005 * (oil + 200 * gas)
    assert run.outlet_rate[[0, -1]] == pytest.approx([dry, dry + 9.99], rel=5e-3)


@pytest.mark.parametrize(
    "body, top",
    [
        (
            "WELL RESPRESSURE=50 bara, RESTEMPERATURE=40, PRODI=43.2 Sm3/d/bar, "
            "PHASE=LIQUID",
            "",
        ),
        (
            "WELL RESPRESSURE=52 bara, RESTEMPERATURE=40, APROD=-1, BPROD=5E-6 kg/s-Pa",
            "",
        ),
        (
            "RESERVOIRCONTACT PRESSURE=50 bara, TEMPERATURE=40 C, PRODIPR=L",
            "LINEAR LABEL=L, MODELOPTION=VOLUME, PI=43.2 Sm3/d/bar, PHASE=LIQUID",
        ),
    ],
)
def test_a_well_flows_in_proportion_to_its_drawdown(deck, body, top):
    net = deck(f"{body}, PIPE=A, SECTION=1", top, fluid=LIQUID)
    assert entering(net).sum() == pytest.approx(10, rel=5e-3)


def test_an_injector_takes_its_share_of_the_flow(deck):
    well = "WELL LABEL=W, ABSPOSITION=160, RESPRESSURE=24 bara, RESTEMPERATURE=40"
    net = deck(f"{SOURCE}\n{well}, BPROD=0, AINJ=0, BINJ=1E-5", fluid=LIQUID)
    assert net.steady()["LINE"].outlet_rate == pytest.approx(4, rel=1e-3)


def test_a_pump_at_half_speed_follows_the_affinity_laws(deck):
    curve = (
        "CENTPUMPCURVE LABEL=K, VOLUMEFLOW=(0, 36, 72) m3/h, SPEED=1500 rpm, "
        "HEAD=(40, 20, 0) m"
    )
    net = deck(
        "CENTRIFUGALPUMP LABEL=P, ABSPOSITION=20 m, MAXSPEED=3000 rpm, CURVES=K",
        curve + "\n" + controller("MANUAL", "SETPOINT=0.5", "P@SPEEDSIG"),
        OPEN.replace("30 bara", "28.03867 bara"),
        LIQUID,
    )
    assert entering(net).sum() == pytest.approx(10, rel=1e-2)
    # The deck has no loss of head to gas, so none is added.
    assert set(net.parts["P"]["part"].gas_degradation.values()) == {1}


def test_a_cv_table_and_a_loss(deck):
    net = deck(
        f"""{SOURCE}
        VALVE LABEL=V, PIPE=A, SECTIONBOUNDARY=3, TABLE=T, OPENING=0.5
        LOSS LABEL=K, ABSPOSITION=140 m, COEFF1=200""",
        "TABLE LABEL=T, XVARIABLE=OPEN, YVARIABLE=CV, POINT=(0, 0), "
        "POINT=(0.5, 40, 1, 99)",
        fluid=LIQUID,
    )
    state = net.steady()
    drops = [state[n].inlet_pressure - state[n].outlet_pressure for n in "VK"]
    right = [1e5 * (36 / (0.865 * 40)) ** 2, 200 * 500 * (0.01 / AREA) ** 2]
    assert drops == pytest.approx(right, rel=1e-2)


def test_a_pid_controller_holds_its_set_point(deck):
    keys = "SETPOINT=35, AMPLIFICATION=2, NORMRANGE=40, INTEGRALCONST=1 M, BIAS=0.3"
    net = deck(
        f"""{SOURCE}
        TRANSMITTER LABEL=PT1, PIPE=A, SECTION=3, VARIABLE=PT bara
        VALVE LABEL=V, PIPE=B, SECTIONBOUNDARY=3, DIAMETER=5 cm""",
        controller("PID", keys, "V@VALVESIG", "PT1"),
        fluid=LIQUID,
    )
    assert net.parts["V"]["part"].opening.gain == pytest.approx(2 / 40e5)
    assert net.steady()["LINE"].pressure[2] == pytest.approx(35e5)


def test_initial_conditions_by_pipe(deck):
    line = deck(
        """INITIALCONDITIONS INPRESSURE=40 bara, OUTPRESSURE=30 bara, TEMPERATURE=20 C
        INITIALCONDITIONS VOIDFRACTION=1
        INITIALCONDITIONS PIPE=(2-2), VOIDFRACTION=0.6, WATERCUT=25 %""",
        "OPTIONS STEADYSTATE=OFF",
    )
    start = line.run_settings["initial"]
    assert start.pressure == pytest.approx(np.linspace(39.5e5, 30.5e5, 10))
    assert start.water_holdup == pytest.approx([0] * 5 + [0.1] * 5)


@pytest.mark.parametrize(
    "more", ["", "VALVE PIPE=B, SECTIONBOUNDARY=2, DIAMETER=0.2 m"]
)
def test_a_pig_moves_with_the_liquid(deck, more):
    model = deck(
        f"""{SOURCE.replace("10 kg/s", "30 kg/s")}
        POSITION LABEL=L, ABSPOSITION=20 m
        PIG LAUNCHPOSITION=L, INSERTTIME=1 M, MASS=20 kg, STATICFORCE=500 N
        {more}""",
        fluid=LIQUID,
    )
    (pig,) = model.transient(**model.run_settings).pigs
    assert pig.arrival_time == pytest.approx(60 + 180 * AREA / 0.03, rel=0.02)


def test_a_separator_between_flow_paths(deck):
    legs = "".join(
        f"""NETWORKCOMPONENT TYPE=FLOWPATH, TAG={phase}
        PIPE LENGTH=20 m, DIAMETER=0.1 m, ROUGHNESS=0 m, NSEGMENT=2
        ENDNETWORKCOMPONENT
        CONNECTION TERMINALS = (SEP {phase}_1, {phase} INLET)
        CONNECTION TERMINALS = ({phase} OUTLET, OUT FLOWTERM_1)
        """
        for phase in ("GAS", "OIL")
    )
    vessel = """NETWORKCOMPONENT TYPE=SEPARATOR, TAG=SEP
    PARAMETERS DIAMETER=2 m, LENGTH=6 m, ORIENTATION=HORIZONTAL, PHASE=TWO
    ENDNETWORKCOMPONENT"""
    text = DECK.replace("OUTLET, OUT FLOWTERM_1", "OUTLET, SEP INLET_1")
    net = deck(SOURCE, legs + vessel, text=text)
    assert net.parts["SEP"]["part"] == tf.Separator(2, 6)
    starts = [net.parts[name]["start"] for name in ("GAS", "OIL")]
    assert (starts, net.parts["LINE"]["end"]) == (["SEP.gas", "SEP.liquid"], "SEP")


def test_an_annulus_takes_the_heat_that_its_tube_loses(deck):
    jacket = """OPTIONS TEMPERATURE=WALL
    MATERIAL LABEL=M, CAPACITY=500, CONDUCTIVITY=50, DENSITY=7850
    WALL LABEL=W, THICKNESS=10 mm, MATERIAL=M
    NETWORKCOMPONENT TYPE=FLOWPATH, TAG=J
     PIPE LENGTH=200 m, IDIAMETER=0.22 m, ODIAMETER=0.3 m, ROUGHNESS=0,
        NSEGMENT=10, WALL=W
     HEATTRANSFER TAMBIENT=10 C, HAMBIENT=1E-6
    ENDNETWORKCOMPONENT
    NETWORKCOMPONENT TYPE=NODE, TAG=COLD
     PARAMETERS TYPE=MASSFLOW, MASSFLOW=10 kg/s, TEMPERATURE=10 C
    ENDNETWORKCOMPONENT
    NETWORKCOMPONENT TYPE=ANNULUS, TAG=AN
     COMPONENT FLOWPATH=LINE
     COMPONENT FLOWPATH=J
    ENDNETWORKCOMPONENT
    CONNECTION TERMINALS = (J INLET, COLD FLOWTERM_1)
    CONNECTION TERMINALS = (J OUTLET, OUT FLOWTERM_2)"""
    text = DECK.replace("NSEGMENT=5\n PIPE", "NSEGMENT=5, WALL=W\n PIPE")
    net = deck(SOURCE, jacket, fluid=LIQUID, text=text)
    assert net.parts["J"]["part"].volume == pytest.approx(
        50 * np.pi * (0.09 - 0.22**2)
    )
    state = net.steady()
    hot, cold = (state[name].get("outlet_temperature", "C") for name in ("LINE", "J"))
    assert cold > 15 and hot + cold == pytest.approx(50, abs=0.05)


def test_the_older_layout_as_people_type_it(deck):
    net = deck(
        "",
        fluid=LIQUID,
        text="""OPTIONS TEMP=UGIVEN
        GEOMETRY LABEL=G, XSTART=0 m,
        PIPE LABEL=P1, XEND=50 m, NSEG=5,
             DIAM=0.2 m
             ROUGH=0
        NODE LABEL=A, TYPE=TERMINAL
        NODE LABEL=B, TYPE=TERMINAL \\
        BRANCH LABEL=LINE, FROM=A, TO=B, GEOMETRY=G
        BOUNDARY NODE=B, TYPE=PRESSURE, PRESSURE=20 BARA
        HEATTRANSFER BRANCH=ALL, PIPE=1-1, UVALUE=1 Btu/ft2-h-F, TAMBIENT=40 F
        POSITION LABEL=HERE, BRANCH=LINE, PIPE=P1, SECTION=1
        POSITION LABEL=IDLE, BRANCH=LINE, PIPE=P1, SECTION=2
        SOURCE POSITION=HERE, MASSFLOW=(2 kg/s, 3 kg/s), TIME=(0, 1) H
        CONTROLLER LABEL=C, TYPE=PID, VARIABLE=PT, PIPE=1, SECTION=1, SETPOINT=22E5,
            AMPLIFICATION=1E-6, INTEGRALCONST=30
        VALVE LABEL=V, PIPE=1, SECTIONBOUNDARY=4, DIAMETER=3 cm, CONTROLLER=C
        ENDCASE""",
    )
    assert net.parts["LINE"]["part"].u_value == pytest.approx(5.678263)
    assert net.steady()["LINE"].pressure[0] == pytest.approx(22e5)


@pytest.mark.parametrize(
    "body, top, words",
    [
        ("COMPRESSOR LABEL=K1, ABSPOSITION=50 m", "", "COMPRESSOR 'K1' on line"),
        ("VALVE LABEL=V, ABSPOSITION=50 m", "", "no DIAMETER"),
        ("VALVE ABSPOSITION=50 m, DIAMETER=0.1, NEWKEY=3", "", "NEWKEY of VALVE"),
        ("", "TUNING LAM_LGI=2", "TUNING"),
        ("", "RESTART READFILE=ON, FILE=a.rsw", "starts from"),
        ("", controller("PSV", "SETPOINT=1", "S@VALVESIG"), "PSVCONTROLLER"),
    ],
)
def test_a_different_case_says_so_first_and_for_good(deck, tmp_path, body, top, words):
    with warnings.catch_warnings(record=True) as said:
        warnings.simplefilter("always")
        model = deck(f"{SOURCE}\n{body}", f"OPTIONS DEBUG=ON\n{top}", fluid=LIQUID)
        loud, harmless = (str(each.message) for each in said)
        model.replace().save(tmp_path / "case.toml")
        tf.load(tmp_path / "case.toml").steady().save(tmp_path / "state.nc")
    assert loud.startswith("THIS IS A DIFFERENT CASE") and words in loud
    assert "DEBUG" in harmless and "DEBUG" not in loud and words not in harmless
    assert words in str(said[-1].message) and len(said) == 3
    state = tf.load(tmp_path / "state.nc")
    assert words in state.notes[0]
    if "COMPRESSOR" in body:
        state.save(tmp_path / "report.html")
        assert (
            '<body>\n<p class="alert">THIS IS A'
            in (tmp_path / "report.html").read_text()
        )
