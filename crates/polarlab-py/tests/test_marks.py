"""Lower limits and unmeasured counts, in a study's rows, text and plot."""

import pytest
from matplotlib.figure import Figure
from polarlab import Code, Decoder, Study, simulate

CODE = Code(length=32, payload=12, crc="crc6")


def test_lower_limits_are_marked(tmp_path):
    decoders = {"plain": "sc", "early": "sc-flip", "mine": Decoder(CODE, "sc").decode}
    with pytest.warns(UserWarning, match="lower limit"):
        study = simulate(CODE, decoders, ebn0=[1, 2], method="splitting", out=tmp_path)
    assert [row["lower_limit"] for row in study.rows] == [False] * 2 + [True] * 4
    assert "may stop" in study.rows[-1]["note"]
    assert Study.read(tmp_path).rows == study.rows
    marked = [line.split()[0] for line in repr(study).splitlines() if ">=" in line]
    assert marked == ["early", "early", "mine", "mine"]
    assert "&gt;=" in study._repr_html_()
    legend = study.plot(Figure().subplots()).get_legend().get_texts()
    assert [text.get_text() for text in legend] == [*decoders, "lower limit: may be higher"]


def test_a_count_that_was_not_measured_stays_a_number_and_is_named():
    decoders = {"sc": "sc", "mine": Decoder(CODE, "bp").decode}
    study = simulate(CODE, decoders, ebn0=3, modulation="qam16", frame_errors=5)
    assert [row["unmeasured"] for row in study.rows] == ["ml_errors", "mean_iterations ml_errors"]
    assert type(study.rows[0]["ml_errors"]) is int
    assert "Unknown, and 0 in the rows of sc: ml_errors" in repr(study)
    assert "Unknown" not in repr(simulate(CODE, "sc", ebn0=3, frame_errors=5))


def test_a_function_reports_no_iterations_on_noise_either():
    function = Decoder(CODE, "bp").decode
    study = simulate(CODE, function, ebn0=3, study="false-alarm", max_frames=10)
    assert study.rows[0]["unmeasured"] == "mean_iterations"
